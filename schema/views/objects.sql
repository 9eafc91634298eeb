-- Everything that is stored under a name.
-- key: kind, name
CREATE VIEW objects AS
SELECT
    o.name,  -- The object's name.
    o.kind,  -- corpus, grammar, dictionary, tagger or parses.
    o.formalism,  -- The INDUCE kind that makes or reads it; NULL for a corpus.
    c.name AS corpus,  -- The corpus it was made from, while that is stored.
    o.size,  -- Tokens of a corpus, items of a grammar, domains of a dictionary, tags of a tagger, rows of parses.
FROM _store.objects o
LEFT JOIN _store.dependencies d ON d.object_id = o.object_id AND d.role = 'corpus'
LEFT JOIN _store.objects c ON c.object_id = d.used_id;

-- How each object was made.
-- key: name
CREATE VIEW runs AS
SELECT
    o.name,  -- The object's name.
    o.kind,  -- Its kind, as in objects.
    o.statement,  -- The statement that made it.
    s.options,  -- Every option as resolved, defaults included; one row each in run_options.
    s.seed,  -- The random seed, where anything was random.
    i.checksums,  -- The SHA-256 of each input file, in path order; one row each in run_inputs.
    o.version,  -- The gramkb release that made it.
    o.created,  -- When it was made, in UTC.
    o.seconds,  -- How long that took.
    o.imported_from,  -- The JSON export that it was loaded from, if any; the other columns are then the original's.
FROM _store.objects o
LEFT JOIN (
    SELECT
        object_id,
        string_agg(name || ' = ' || value, ', ' ORDER BY name) AS options,
        max(CASE WHEN name = 'seed' THEN TRY_CAST(value AS INTEGER) END) AS seed
    FROM _store.options GROUP BY object_id
) s USING (object_id)
LEFT JOIN (
    SELECT object_id, string_agg(sha256, ' ' ORDER BY path) AS checksums
    FROM _store.inputs GROUP BY object_id
) i USING (object_id);

-- The resolved options of each object.
-- key: name, option
CREATE VIEW run_options AS
SELECT
    o.name,  -- The object's name.
    s.name AS option,  -- The option, as written after WITH.
    s.value,  -- The value given, or the default that was chosen.
FROM _store.options s JOIN _store.objects o USING (object_id);

-- The files that each object was made from, directly or through its corpus.
-- key: name, path
CREATE VIEW run_inputs AS
SELECT
    o.name,  -- The object's name.
    i.path,  -- The file.
    i.size,  -- Its size in bytes.
    i.sha256,  -- Its checksum.
FROM _store.inputs i JOIN _store.objects o USING (object_id);

-- Which objects use which.
-- key: name, role
CREATE VIEW dependencies AS
SELECT
    o.name,  -- The object's name.
    d.role,  -- What the other object is to it: corpus, domains, classes, tagger and so on.
    u.name AS uses,  -- The other object's name.
FROM _store.dependencies d
JOIN _store.objects o USING (object_id)
JOIN _store.objects u ON u.object_id = d.used_id;

-- Grammars of every formalism.
-- key: grammar
CREATE VIEW grammars AS
SELECT
    name AS grammar,  -- The grammar's name.
    formalism,  -- Its formalism.
    corpus,  -- The corpus it was induced from; NULL if it was loaded or that corpus was replaced.
    size,  -- Its number of items, such as constructions.
FROM objects WHERE kind = 'grammar';

-- Figures recorded when a grammar, dictionary or tagger was made. Shares run from 0 to 1.
-- key: grammar, metric
CREATE VIEW metrics AS
SELECT
    o.name AS grammar,  -- The object's name.
    m.metric,  -- What was measured.
    m.value,  -- The figure.
FROM _store.metrics m JOIN _store.objects o USING (object_id) WHERE o.kind <> 'corpus';

-- Constructions of every formalism.
-- key: grammar, construction_id
CREATE VIEW constructions AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    o.formalism,  -- Its formalism.
    c.construction_id,  -- The construction's number in its grammar, from 1.
    c.name,  -- Its name; in a construction grammar, its pattern unless it was given one.
    c.length,  -- Its number of slots, in its first pattern if it has several.
    c.frequency,  -- Its occurrences in the corpus it was induced from.
    c.examples,  -- Up to three common phrases that it matches there, separated by " | ".
    c.saving,  -- In an induced construction grammar, the bits that it saves on that corpus, less its own.
    c.uses,  -- In such a grammar, the times that the best parse of that corpus uses it.
    coalesce(p.pattern, CASE WHEN o.formalism IN ('cxg', 'constructicon') THEN c.name END) AS pattern,  -- In a construction grammar, its pattern; several are joined by OR.
    g.gloss,  -- What it means, if that was given.
    e.spelling,  -- In a constructicon, its slots in their usual order, with fixed words between asterisks.
    e.type,  -- There, what kind it is, such as idiom, valency frame or schema.
    e.dispersion,  -- There, how evenly the corpus uses it, from 0 to 1.
    e.association,  -- There, its surprise, or for a schema its attraction, as in associations.
    e.fillers,  -- There, the typical lemmas of each open slot; one row each in typical_fillers.
FROM _store.constructions c
JOIN _store.objects o USING (object_id)
LEFT JOIN _store.entries e USING (object_id, construction_id)
LEFT JOIN (
    SELECT object_id, construction_id, string_agg(pattern, ' OR ' ORDER BY variant) AS pattern
    FROM _store.patterns GROUP BY object_id, construction_id
) p USING (object_id, construction_id)
LEFT JOIN _store.glosses g USING (object_id, construction_id);

-- The slots of each construction.
-- key: grammar, construction_id, variant, position
CREATE VIEW slots AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.construction_id,  -- The construction.
    s.position,  -- The slot's place in it, from 1.
    s.kind,  -- lex, lemma, syn, sem, phrase, feature, any or gap. A condition of several parts has the most specific kind that all its fillers have.
    s.value,  -- The word, lemma, tag, domain or feature, or the tag of the phrase's head. Anything else is given as it is written.
    s.variant,  -- Which of the construction's patterns it is in, from 1.
    s.name,  -- Its name, if it has one.
    s.relation,  -- In a tree, its relation to its head.
    s.head,  -- In a tree, the position of that head, or 0 for the outermost head.
FROM (
    SELECT *, 1 AS variant FROM _store.slots UNION ALL BY NAME SELECT * FROM _store.pattern_slots
) s JOIN _store.objects o USING (object_id);
