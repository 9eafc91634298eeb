-- What an induction chose from: for cxg, every sequence that reached min_freq; for a constructicon, the surprising pieces, their schemas, and the constructions that grew from them.
-- key: grammar, candidate_id
CREATE VIEW candidates AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.pattern,  -- The candidate's slots.
    c.length,  -- Its number of slots.
    c.frequency,  -- Its occurrences, overlapping ones included.
    c.selected,  -- Whether it is in the grammar.
    c.words,  -- The words that its occurrences span, added up; NULL in a constructicon.
    c.candidate_id,  -- Its number in the grammar, from 1, commonest first.
FROM (FROM _store.candidates UNION ALL BY NAME FROM _store.pieces) c JOIN _store.objects o USING (object_id);

-- The slots of each candidate.
-- key: grammar, candidate_id, position
CREATE VIEW candidate_slots AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.candidate_id,  -- The candidate.
    generate_subscripts(c.slot_kinds, 1) AS position,  -- The slot's place in it, from 1.
    unnest(c.slot_kinds) AS kind,  -- As in slots.
    unnest(c.slot_values) AS value,  -- As in slots.
FROM (FROM _store.candidates UNION ALL BY NAME FROM _store.pieces) c JOIN _store.objects o USING (object_id);

-- The association vector of each candidate. LR is delta P of the left unit given the right one, and RL the reverse. A constructicon has the last six measures in place of those; a construction has those of the piece that it grew from.
-- key: grammar, candidate_id
CREATE VIEW associations AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.pattern,  -- The candidate's slots.
    c.mean_lr,  -- The mean LR of its links.
    c.mean_rl,  -- The mean RL of its links.
    c.sum_lr,  -- The sum of its links' LR.
    c.sum_rl,  -- The sum of its links' RL.
    c.min_lr,  -- The weakest link's LR.
    c.min_rl,  -- The weakest link's RL.
    c.reduced_beginning_lr,  -- mean_lr, less the mean without the first slot; 0 for two slots.
    c.reduced_beginning_rl,  -- The same for RL.
    c.reduced_end_lr,  -- mean_lr, less the mean without the last slot; 0 for two slots.
    c.reduced_end_rl,  -- The same for RL.
    c.divided_beginning_lr,  -- LR between the first slot and all the rest; 0 for two slots.
    c.divided_beginning_rl,  -- The same for RL.
    c.divided_end_lr,  -- LR between all but the last slot and the last; 0 for two slots.
    c.divided_end_rl,  -- The same for RL.
    c.endpoint_lr,  -- LR of the first and last slots as neighbours; 0 if they never are.
    c.endpoint_rl,  -- The same for RL.
    c.direction_scalar,  -- The sum of LR - RL over its links; 0 for two slots.
    c.direction_categorical,  -- The smaller of the number of links with LR > RL and the number of others.
    c.length,  -- Its number of slots.
    c.frequency,  -- Its occurrences.
    c.selected,  -- Whether it is in the grammar.
    c.candidate_id,  -- Its number, as in candidates.
    c.surprise,  -- The least G² between two of its constraints, given the rest; NULL if that could be chance.
    c.log_odds,  -- The least log odds ratio between two of them.
    c.delta_p,  -- The least delta P between two of them, each pair in its stronger direction.
    c.stretches,  -- In how many of the corpus's 62 equal stretches it occurs.
    c.instances,  -- The lemmas that prefer one of its slots to that slot in each of its parts.
    c.attraction,  -- Their G² added up, each counted to 100 at most.
FROM (FROM _store.candidates UNION ALL BY NAME FROM _store.pieces) c JOIN _store.objects o USING (object_id);

-- The threshold setting that won the search. A candidate above any one threshold is selected.
-- key: grammar, switch, measure
CREATE VIEW thresholds AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    t.switch,  -- One of the 13 switches.
    t.measure,  -- A column of associations that the switch tests.
    t.mean,  -- That column's mean over all candidates.
    t.deviation,  -- Its standard deviation.
    t.threshold,  -- The value to exceed; NULL if the switch is off.
FROM _store.thresholds t JOIN _store.objects o USING (object_id);

-- The matches that PARSE stored for a corpus and a construction grammar.
-- key: parses, sentence_id, first_position, last_position, construction_id, match_id
CREATE VIEW matches AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    s.source,  -- The sentence's file.
    s.document,  -- Its document.
    m.sentence_id,  -- The sentence.
    m.first_position,  -- The position of the match's first token.
    m.last_position,  -- The position of its last token.
    m.construction_id,  -- The construction.
    c.name,  -- Its name, or else its pattern.
    array_to_string(s.piece[m.first_position - s.skipped:m.last_position - s.skipped], ' ') AS "match",  -- The tokens from its first to its last.
    m.match_id,  -- The match's number among these parses, from 1.
    m.in_best_parse,  -- Whether it is in the analysis that covers the same tokens with no redundant match. NULL if a database of format 17 or older stored it.
    m.variant,  -- Which of the construction's patterns matched, from 1.
FROM _store.marked_matches m
JOIN _store.parses p USING (object_id)
-- A list is copied for each row that slices it, so a sentence is cut into overlapping parts, and those into pieces.
JOIN (
    WITH longest AS (SELECT max(last_position - first_position) AS overlap FROM _store.marked_matches),
    parts AS (
        SELECT *, forms[cut + 1:cut + 500 + overlap] AS part
        FROM (SELECT *, unnest(range(0, length, 500)) AS cut FROM _store.sentences), longest
    )
    SELECT *, part[skipped - cut + 1:skipped - cut + 50 + overlap] AS piece
    FROM (SELECT *, unnest(range(cut, least(cut + 500, length), 50)) AS skipped FROM parts)
) s ON s.object_id = p.corpus_id AND s.sentence_id = m.sentence_id
    AND s.skipped = (m.first_position - 1) // 50 * 50
JOIN _store.constructions c ON c.object_id = p.grammar_id AND c.construction_id = m.construction_id;

-- The tokens of each stored match, by slot. A repeated slot has a row for each token, and `...` has none.
-- key: parses, match_id, slot, position
CREATE VIEW match_slots AS
SELECT
    p.parses,  -- The name that PARSE gave the matches.
    m.match_id,  -- The match, as in matches.
    m.construction_id,  -- Its construction.
    m.sentence_id,  -- Its sentence.
    s.position AS slot,  -- The slot's number. NULL for a match with a phrase that a database of format 17 or older stored.
    s.kind,  -- The slot's kind, as in slots.
    t.position,  -- The token's place in the sentence.
    y.word,  -- The token in lower case.
    y.form,  -- The token as written.
    y.lemma,  -- Its lemma.
    s.name,  -- The slot's name, if it has one.
FROM (
    SELECT *, unnest(coalesce(
        marks, generate_series(16384 + first_position, (last_position - first_position + 1) * 16384 + last_position, 16385)
    )) AS mark
    FROM _store.marked_matches
) m
JOIN _store.parses p USING (object_id)
JOIN _store.token_codes t
    ON t.object_id = p.corpus_id AND t.sentence_id = m.sentence_id AND t.position = m.mark % 16384
JOIN _store.word_types y ON y.object_id = t.object_id AND y.type_id = t.type_id
LEFT JOIN slots s ON s.grammar = p.grammar AND s.construction_id = m.construction_id
    AND s.variant = m.variant AND s.position = m.mark // 16384;

-- The simple conditions that each slot of a tree, or of any pattern but a plain row, asks for. Slot tests read them.
-- key: grammar, construction_id, variant, position, kind, value
CREATE VIEW slot_parts AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.construction_id,  -- The construction.
    s.variant,  -- Its pattern, as in slots.
    s.position,  -- The slot.
    s.part[1] AS kind,  -- As in slots, or deprel or position.
    s.part[2] AS value,  -- The word, lemma, tag, domain, feature or relation.
FROM (SELECT *, unnest(parts) AS part FROM _store.pattern_slots) s JOIN _store.objects o USING (object_id);

-- Links from each induced construction to the more schematic ones that match what it matches.
-- key: grammar, construction_id, parent_id
CREATE VIEW subsumptions AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.construction_id,  -- The more specific construction.
    c.name,  -- Its pattern.
    s.parent_id,  -- The more schematic construction.
    p.name AS parent,  -- Its pattern.
    s.share,  -- The share of the specific one's matches that the parent has too, at least 0.9; from a sample if there are over 200.
    s.direct,  -- Whether no other construction stands between the two.
FROM _store.subsumptions s
JOIN _store.objects o USING (object_id)
JOIN _store.constructions c USING (object_id, construction_id)
JOIN _store.constructions p ON p.object_id = s.object_id AND p.construction_id = s.parent_id;

-- The network of an induced grammar. Only a constructicon has parts.
-- key: grammar, construction_id, link, target_id
CREATE VIEW links AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    l.construction_id,  -- A construction.
    c.name,  -- Its pattern.
    l.link,  -- instance of, or part of.
    l.target_id,  -- Its schema, or the larger construction that holds it.
    t.name AS target,  -- That one's pattern.
    l.share,  -- The share of the more specific one's matches for which the link holds, at least 0.9; from a sample.
    l.direct,  -- Whether no other construction stands between the two.
FROM (
    SELECT object_id, construction_id, 'instance of' AS link, parent_id AS target_id, share, direct FROM _store.subsumptions
    UNION ALL SELECT object_id, part_id, 'part of', construction_id, share, direct FROM _store.parts
) l
JOIN _store.objects o USING (object_id)
JOIN _store.constructions c USING (object_id, construction_id)
JOIN _store.constructions t ON t.object_id = l.object_id AND t.construction_id = l.target_id;

-- Up to five typical lemmas for each open slot of a constructicon. FIND fillers counts them all.
-- key: grammar, construction_id, slot, rank
CREATE VIEW typical_fillers AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    f.construction_id,  -- The construction.
    c.name,  -- Its pattern.
    f.slot,  -- The slot's position, as in slots.
    f.rank,  -- 1 for the most typical.
    f.word,  -- The lemma, or the word in a corpus with no lemmas.
    f.share,  -- Its share of the slot's fillers.
FROM _store.typical_fillers f
JOIN _store.objects o USING (object_id)
JOIN _store.constructions c USING (object_id, construction_id);
