-- Folded words are in NFC, and a dotted capital I folds to a plain i, not to i and U+0307. Where an
-- object held a word in both spellings, their rows are merged, and its metric `merged_spellings`
-- counts the rows that this took from its words, constructions or entries.

-- if: SELECT 1 FROM _store.objects

-- Later steps drop these tables. DuckDB 1.4 cannot change a table and drop it in one transaction,
-- unless that transaction also made it.
CREATE OR REPLACE TABLE _store.token_types AS FROM _store.token_types;
CREATE OR REPLACE TABLE _store.matches AS FROM _store.matches;

-- nfc_normalize stops at a NUL.
CREATE TEMP MACRO composed(s) AS CASE
    WHEN strlen(s) = length(s) THEN s
    WHEN NOT contains(s, chr(0)) THEN nfc_normalize(s)
    ELSE array_to_string([nfc_normalize(part) FOR part IN string_split(s, chr(0))], chr(0))
END;

-- What `fold_word` makes of a word that is already in lower case.
CREATE TEMP MACRO refolded(w) AS composed(regexp_replace(w, 'i\x{0307}+', 'i', 'g'));

CREATE TEMP MACRO is_stale(w) AS strlen(w) <> length(w) AND refolded(w) <> w;

-- In a pattern, only what stands in double quotes is a word.
CREATE TEMP MACRO refolded_pattern(pattern) AS array_to_string([
    CASE WHEN piece ^@ '"' THEN refolded(piece) ELSE piece END
    FOR piece IN regexp_extract_all(pattern, '"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|[^"`]+')
], '');

CREATE TEMP MACRO without_repeats(items) AS
    list_filter(items, lambda item, place: list_position(items, item) = place);

CREATE TEMP MACRO refolded_examples(examples) AS
    array_to_string(without_repeats(string_split(refolded(examples), ' | ')), ' | ');

CREATE TEMP MACRO objects_of(wanted) AS TABLE
    SELECT object_id FROM _store.objects WHERE formalism = wanted AND kind <> 'parses';

-- Each object's new figures, which are recorded at the end.
CREATE TEMP TABLE recounted (object_id INTEGER, metric VARCHAR, value DOUBLE);
CREATE TEMP TABLE resized (object_id INTEGER, size BIGINT);

UPDATE _store.token_types SET word = refolded(word) WHERE is_stale(word);

UPDATE _store.sentences SET source = composed(source), document = composed(document)
WHERE source <> composed(source) OR document <> composed(document);

UPDATE _store.rejected SET source = composed(source) WHERE source <> composed(source);

-- Constraint dependency grammars and induced CCGs give folded words as examples.
UPDATE _store.constructions SET examples = refolded_examples(examples)
WHERE object_id IN (FROM objects_of('cdg') UNION FROM objects_of('ccg')) AND is_stale(examples);

UPDATE _store.categorial_entries SET example = refolded_examples(example)
WHERE object_id IN (FROM objects_of('ccg')) AND is_stale(example);


-- Dictionaries. A word keeps the domain and place of its commoner spelling, or else of its first.
-- if: SELECT 1 FROM _store.domains WHERE is_stale(word)

CREATE TEMP TABLE members AS
SELECT
    object_id, domain, rank, refolded(word) AS folded, label,
    sum(frequency) OVER spellings AS total, count(*) OVER spellings - 1 AS merged
FROM _store.domains
WHERE object_id IN (SELECT object_id FROM _store.domains WHERE is_stale(word))
WINDOW spellings AS (PARTITION BY object_id, refolded(word))
QUALIFY row_number() OVER (
    PARTITION BY object_id, refolded(word) ORDER BY frequency DESC NULLS LAST, domain, rank
) = 1;

DELETE FROM _store.domains WHERE object_id IN (SELECT object_id FROM members);

INSERT INTO _store.domains
SELECT
    object_id, domain, row_number() OVER (PARTITION BY object_id, domain ORDER BY rank),
    folded, total, label
FROM members ORDER BY object_id, domain, rank;

INSERT INTO resized SELECT object_id, count(DISTINCT domain) FROM members GROUP BY 1;

INSERT INTO recounted
SELECT
    object_id, unnest(['size', 'words', 'merged_spellings']),
    unnest([count(DISTINCT domain), count(*), sum(merged)])
FROM members GROUP BY object_id;

DROP TABLE members;


-- Construction grammars. Of two that become one, the commoner keeps its measures and examples.
-- if: SELECT 1 FROM _store.candidates WHERE is_stale(pattern)

CREATE TEMP TABLE respelled AS
SELECT * REPLACE (
    refolded_pattern(pattern) AS pattern,
    [
        CASE WHEN slot_kinds[i] = 'lex' THEN refolded(slot_values[i]) ELSE slot_values[i] END
        FOR i IN generate_series(1, len(slot_values))
    ] AS slot_values
)
FROM _store.candidates WHERE is_stale(pattern);

INSERT INTO respelled
FROM _store.candidates SEMI JOIN respelled USING (object_id, pattern) WHERE NOT is_stale(pattern);

DELETE FROM _store.candidates c USING respelled r
WHERE c.object_id = r.object_id AND c.candidate_id = r.candidate_id;

INSERT INTO _store.candidates
SELECT * REPLACE (sum(frequency) OVER spellings AS frequency, sum(words) OVER spellings AS words)
FROM respelled r
WINDOW spellings AS (PARTITION BY object_id, pattern)
QUALIFY row_number() OVER (
    PARTITION BY object_id, pattern ORDER BY selected DESC, r.frequency DESC, candidate_id
) = 1
ORDER BY object_id, candidate_id;

INSERT INTO recounted
SELECT object_id, 'candidates', count(*)
FROM _store.candidates SEMI JOIN respelled USING (object_id) GROUP BY object_id;

-- if: SELECT 1 FROM _store.constructions SEMI JOIN objects_of('cxg') USING (object_id) WHERE is_stale(name)

CREATE TEMP TABLE renumbered AS
WITH renamed AS (
    SELECT * REPLACE (refolded_pattern(name) AS name) FROM _store.constructions
    WHERE object_id IN (
        SELECT object_id FROM _store.constructions SEMI JOIN objects_of('cxg') USING (object_id)
        WHERE is_stale(name)
    )
),
paired AS (
    SELECT *, first_value(construction_id) OVER (
        PARTITION BY object_id, name ORDER BY frequency DESC NULLS LAST, construction_id
    ) AS kept_id
    FROM renamed
)
SELECT
    *, construction_id = kept_id AS is_kept,
    dense_rank() OVER (PARTITION BY object_id ORDER BY kept_id) AS new_id
FROM paired;

DELETE FROM _store.constructions WHERE object_id IN (SELECT object_id FROM renumbered);

INSERT INTO _store.constructions
SELECT
    object_id, new_id, name, any_value(length), sum(frequency),
    any_value(examples) FILTER (is_kept), sum(saving), sum(uses)
FROM renumbered GROUP BY object_id, new_id, name ORDER BY object_id, new_id;

DELETE FROM _store.slots s USING renumbered r
WHERE s.object_id = r.object_id AND s.construction_id = r.construction_id AND NOT r.is_kept;

UPDATE _store.slots s
SET construction_id = r.new_id, value = CASE WHEN kind = 'lex' THEN refolded(value) ELSE value END
FROM renumbered r WHERE s.object_id = r.object_id AND s.construction_id = r.construction_id;

CREATE TEMP TABLE links AS
SELECT
    s.object_id, c.new_id AS construction_id, p.new_id AS parent_id,
    CASE
        WHEN count(*) = 1 THEN any_value(share)
        ELSE sum(share * coalesce(c.frequency, 1)) / sum(coalesce(c.frequency, 1))
    END AS share
FROM _store.subsumptions s
JOIN renumbered c ON c.object_id = s.object_id AND c.construction_id = s.construction_id
JOIN renumbered p ON p.object_id = s.object_id AND p.construction_id = s.parent_id
GROUP BY 1, 2, 3;

DELETE FROM _store.subsumptions WHERE object_id IN (SELECT object_id FROM renumbered);

INSERT INTO _store.subsumptions
SELECT s.*, NOT EXISTS (
    SELECT 1 FROM links up
    JOIN links further ON further.object_id = up.object_id AND further.construction_id = up.parent_id
    WHERE up.object_id = s.object_id AND up.construction_id = s.construction_id
        AND further.parent_id = s.parent_id
)
FROM links s ORDER BY object_id, construction_id, parent_id;

-- A construction with no row here is left alone, for the import's check to refuse.
CREATE TEMP TABLE symbols AS
SELECT object_id, coalesce(new_id, construction_id), sum(count)
FROM _store.code_symbols LEFT JOIN renumbered USING (object_id, construction_id)
WHERE object_id IN (SELECT object_id FROM renumbered) GROUP BY 1, 2;

DELETE FROM _store.code_symbols WHERE object_id IN (SELECT object_id FROM renumbered);

INSERT INTO _store.code_symbols FROM symbols ORDER BY ALL;

-- The rows that this makes alike are added up with the code's words, below.
UPDATE _store.code_preferences p SET construction_id = r.new_id
FROM renumbered r WHERE p.object_id = r.object_id AND p.construction_id = r.construction_id;

CREATE TEMP TABLE rematched AS
SELECT DISTINCT m.* REPLACE (r.new_id AS construction_id)
FROM _store.matches m
JOIN _store.parses p USING (object_id)
JOIN renumbered r ON r.object_id = p.grammar_id AND r.construction_id = m.construction_id
WHERE p.grammar_id IN (SELECT object_id FROM renumbered WHERE NOT is_kept);

DELETE FROM _store.matches WHERE object_id IN (SELECT object_id FROM rematched);

INSERT INTO _store.matches FROM rematched ORDER BY ALL;

INSERT INTO resized
SELECT object_id, max(new_id) FROM renumbered GROUP BY 1
UNION ALL SELECT object_id, count(*) FROM rematched GROUP BY 1;

INSERT INTO recounted
SELECT object_id, unnest(['size', 'merged_spellings']), unnest([max(new_id), count(*) - max(new_id)])
FROM renumbered GROUP BY object_id
UNION ALL SELECT object_id, 'matches', count(*) FROM rematched GROUP BY object_id;

DROP TABLE renumbered;
DROP TABLE links;
DROP TABLE symbols;
DROP TABLE rematched;

-- A construction is as frequent as its candidate, which may have gained an unselected spelling.
-- if: SELECT 1 FROM recounted WHERE metric = 'candidates'

UPDATE _store.constructions c SET frequency = r.frequency
FROM (SELECT object_id, pattern, sum(frequency) AS frequency FROM respelled GROUP BY ALL) r
WHERE c.object_id = r.object_id AND c.name = r.pattern;

DROP TABLE respelled;

-- The code of a construction grammar.
-- if: SELECT 1 FROM _store.code_words WHERE is_stale(word)

CREATE TEMP TABLE coded AS
FROM _store.code_words
WHERE object_id IN (SELECT object_id FROM _store.code_words WHERE is_stale(word));

-- A word seen 10 times has a lone row of its own. A rare spelling of such a word brings to that
-- row its share of the lone uses of all the rare words, which were counted together.
CREATE TEMP TABLE promoted AS
WITH spellings AS (
    SELECT
        object_id, word, count,
        sum(count) OVER (PARTITION BY object_id, refolded(word)) AS together,
        sum(count) FILTER (count < 10) OVER (PARTITION BY object_id) AS rare
    FROM coded WHERE role = 'corpus'
)
SELECT s.object_id, s.word, lone.count::HUGEINT * s.count // s.rare AS count
FROM spellings s
JOIN coded lone ON lone.object_id = s.object_id AND lone.role = 'lone' AND lone.word IS NULL
WHERE s.count < 10 AND s.together >= 10;

INSERT INTO coded
SELECT object_id, 'lone', NULL, NULL, word, count FROM promoted
UNION ALL SELECT object_id, 'lone', NULL, NULL, NULL, -count FROM promoted;

DELETE FROM _store.code_words WHERE object_id IN (SELECT object_id FROM coded);

INSERT INTO _store.code_words
SELECT object_id, role, kind, value, refolded(word), sum(count) FROM coded GROUP BY ALL ORDER BY ALL;

CREATE TEMP TABLE preferred AS
SELECT object_id, construction_id, position, refolded(word), sum(count)
FROM _store.code_preferences SEMI JOIN coded USING (object_id) GROUP BY ALL;

DELETE FROM _store.code_preferences WHERE object_id IN (SELECT object_id FROM coded);

INSERT INTO _store.code_preferences FROM preferred ORDER BY ALL;

DROP TABLE coded;
DROP TABLE promoted;
DROP TABLE preferred;


-- Constraint dependency grammars. An ECG's rows of `lexicon` are as its author spelled them.
-- if: SELECT 1 FROM _store.lexicon SEMI JOIN objects_of('cdg') USING (object_id) WHERE is_stale(entry)

CREATE TEMP TABLE entries AS
SELECT
    object_id, refolded(entry) AS folded, category, features, sum(frequency) AS total,
    first(example ORDER BY length(example), example) AS example, count(*) - 1 AS merged
FROM _store.lexicon
WHERE object_id IN (
    SELECT object_id FROM _store.lexicon SEMI JOIN objects_of('cdg') USING (object_id)
    WHERE is_stale(entry)
)
GROUP BY 1, 2, 3, 4;

DELETE FROM _store.lexicon WHERE object_id IN (SELECT object_id FROM entries);

INSERT INTO _store.lexicon
SELECT
    object_id, folded, category, features, total,
    total / sum(total) OVER (PARTITION BY object_id, folded), example
FROM entries ORDER BY ALL;

INSERT INTO recounted
SELECT object_id, unnest(['lexicon_size', 'merged_spellings']), unnest([count(*), sum(merged)])
FROM entries GROUP BY object_id;

CREATE TEMP TABLE attached AS
SELECT
    object_id, refolded(entry), category, label, refolded(modifiee_entry), modifiee_category,
    distance, rivals, sum(frequency)
FROM _store.attachments SEMI JOIN entries USING (object_id) GROUP BY ALL;

DELETE FROM _store.attachments WHERE object_id IN (SELECT object_id FROM entries);

INSERT INTO _store.attachments FROM attached ORDER BY ALL;

DROP TABLE entries;
DROP TABLE attached;


-- Learned lexicons. Two spellings' weights add up, as they do when a file repeats an entry.
-- A CCG's entries are tags, or words as its author spelled them.
-- if: SELECT 1 FROM _store.categorial_entries SEMI JOIN objects_of('cll') USING (object_id) WHERE is_stale(entry)

CREATE TEMP TABLE entries AS
WITH spelled AS (
    SELECT
        *, refolded(entry) AS folded, coalesce(frequency, probability) AS weight,
        count(DISTINCT entry) OVER word > 1 AS is_merged,
        bool_and(frequency IS NOT NULL) OVER word AS is_counted,
        sum(coalesce(frequency, probability)) OVER word AS word_weight
    FROM _store.categorial_entries
    WHERE object_id IN (
        SELECT object_id FROM _store.categorial_entries SEMI JOIN objects_of('cll') USING (object_id)
        WHERE is_stale(entry)
    )
    WINDOW word AS (PARTITION BY object_id, refolded(entry))
),
added AS (
    SELECT
        object_id, folded, category, result, argument, target, arity, is_merged,
        min(construction_id) AS kept_id, count(*) - 1 AS merged,
        sum(frequency) FILTER (is_counted OR NOT is_merged) AS total,
        CASE
            WHEN is_merged THEN sum(weight) / greatest(any_value(word_weight), 1)
            ELSE any_value(probability)
        END AS share,
        first(example ORDER BY length(example), example) AS shortest
    FROM spelled GROUP BY 1, 2, 3, 4, 5, 6, 7, 8
)
SELECT *, row_number() OVER (
    PARTITION BY object_id ORDER BY folded, coalesce(share, 0) DESC, length(category), category
) AS new_id
FROM added;

CREATE TEMP TABLE arguments AS
SELECT s.* REPLACE (e.new_id AS construction_id)
FROM _store.slots s JOIN entries e ON e.object_id = s.object_id AND e.kept_id = s.construction_id;

DELETE FROM _store.categorial_entries WHERE object_id IN (SELECT object_id FROM entries);
DELETE FROM _store.constructions WHERE object_id IN (SELECT object_id FROM entries);
DELETE FROM _store.slots WHERE object_id IN (SELECT object_id FROM entries);

INSERT INTO _store.categorial_entries
SELECT object_id, new_id, folded, category, result, argument, target, arity, total, share, shortest
FROM entries ORDER BY object_id, new_id;

INSERT INTO _store.constructions (object_id, construction_id, name, length, frequency, examples)
SELECT object_id, new_id, folded || ' := ' || category, arity, total, shortest
FROM entries ORDER BY object_id, new_id;

INSERT INTO _store.slots FROM arguments ORDER BY ALL;

INSERT INTO resized SELECT object_id, count(*) FROM entries GROUP BY 1;

INSERT INTO recounted
SELECT
    object_id, unnest(['lexicon_size', 'words', 'ambiguity', 'merged_spellings']),
    unnest([count(*), count(DISTINCT folded), count(*) / count(DISTINCT folded), sum(merged)])
FROM entries GROUP BY object_id;

-- In a loaded lexicon, which has no option `knowledge`, one closed spelling closes the whole word.
CREATE TEMP TABLE closed AS
SELECT e.object_id, k.position, e.folded, e.category,
    e.share / sum(e.share) OVER (PARTITION BY e.object_id, e.folded) AS weight
FROM entries e
JOIN (
    SELECT object_id, refolded(entry) AS folded, min(position) AS position
    FROM _store.initial_knowledge WHERE kind = 'closed' GROUP BY ALL
) k USING (object_id, folded)
WHERE e.is_merged
    AND e.object_id NOT IN (SELECT object_id FROM _store.options WHERE name = 'knowledge');

DELETE FROM _store.initial_knowledge k USING closed c
WHERE k.object_id = c.object_id AND k.kind = 'closed' AND refolded(k.entry) = c.folded;

INSERT INTO _store.initial_knowledge
SELECT object_id, position, 'closed', folded, category, weight FROM closed;

DROP TABLE entries;
DROP TABLE arguments;
DROP TABLE closed;

-- A closed-class word's probabilities are the mean of its spellings'. Its rows stay together.
-- if: SELECT 1 FROM _store.initial_knowledge WHERE is_stale(entry) UNION ALL SELECT 1 FROM recounted WHERE metric = 'ambiguity'

CREATE TEMP TABLE known AS
WITH spelled AS (
    SELECT
        *, refolded(entry) AS folded, count(DISTINCT entry) OVER word AS spellings,
        CASE WHEN kind = 'closed' THEN min(position) OVER word ELSE position END AS word_position
    FROM _store.initial_knowledge
    WHERE object_id IN (
        SELECT object_id FROM _store.initial_knowledge WHERE is_stale(entry)
        UNION SELECT object_id FROM recounted WHERE metric = 'ambiguity'
    )
    WINDOW word AS (PARTITION BY object_id, kind, refolded(entry))
)
SELECT
    object_id,
    row_number() OVER (PARTITION BY object_id ORDER BY word_position, min(position), category),
    kind, folded, category, sum(weight) / greatest(any_value(spellings), 1)
FROM spelled GROUP BY object_id, word_position, kind, folded, category;

DELETE FROM _store.initial_knowledge WHERE object_id IN (SELECT object_id FROM known);

INSERT INTO _store.initial_knowledge FROM known ORDER BY ALL;

DROP TABLE known;


-- Embodied construction grammars fold only the words by which their slots are found.
-- if: SELECT 1 FROM _store.ecg_slot_types WHERE kind = 'lex' AND is_stale(value)

CREATE TEMP TABLE answers AS
SELECT DISTINCT * REPLACE (refolded(value) AS value)
FROM _store.ecg_slot_types WHERE kind = 'lex' AND is_stale(value);

DELETE FROM _store.ecg_slot_types WHERE kind = 'lex' AND is_stale(value);

INSERT INTO _store.ecg_slot_types FROM answers EXCEPT FROM _store.ecg_slot_types;

DROP TABLE answers;


-- if: SELECT 1 FROM _store.objects

UPDATE _store.objects o SET size = r.size FROM resized r WHERE o.object_id = r.object_id;

UPDATE _store.metrics m SET value = r.value
FROM recounted r WHERE m.object_id = r.object_id AND m.metric = r.metric;

INSERT INTO _store.metrics
SELECT
    object_id,
    (SELECT coalesce(max(position), 0) + 1 FROM _store.metrics m WHERE m.object_id = r.object_id),
    metric, value
FROM recounted r WHERE metric = 'merged_spellings' AND value > 0;

DROP TABLE recounted;
DROP TABLE resized;
DROP MACRO TABLE objects_of;
DROP MACRO refolded_examples;
DROP MACRO without_repeats;
DROP MACRO refolded_pattern;
DROP MACRO is_stale;
DROP MACRO refolded;
DROP MACRO composed;
