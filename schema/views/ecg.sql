-- The schemas of an embodied construction grammar.
-- key: grammar, name
CREATE VIEW schemas AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    d.name,  -- The schema.
    coalesce(array_to_string(d.parents, ', '), '') AS parents,  -- The schemas that it is a subcase of.
    d.package,  -- Its package.
    d.source,  -- The file that defines it.
    d.line,  -- The line there.
FROM _store.ecg_definitions d JOIN _store.objects o USING (object_id)
WHERE d.resolved AND d.kind = 'schema';

-- The constructions of an embodied construction grammar, with the types of their blocks, own or inherited.
-- key: grammar, name
CREATE VIEW construction_types AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    d.name,  -- The construction.
    coalesce(array_to_string(d.parents, ', '), '') AS parents,  -- The constructions that it is a subcase of.
    d.general,  -- Whether it is general, and so never instantiated.
    d.constructional,  -- The type of its constructional block.
    d.form,  -- The type of its form.
    d.meaning,  -- The type of its meaning.
    d.package,  -- Its package.
    d.source,  -- The file that defines it.
    d.line,  -- The line there.
    d.position AS construction_id,  -- Its row of constructions.
FROM _store.ecg_definitions d JOIN _store.objects o USING (object_id)
WHERE d.resolved AND d.kind = 'construction';

-- The roles and evoked items of each ECG schema and construction, inherited ones included.
-- key: grammar, name, kind, role
CREATE VIEW roles AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    m.owner AS name,  -- The schema or construction that has the role.
    m.owner_kind AS kind,  -- schema or construction.
    m.name AS role,  -- The role, or the local name of the evoked item.
    m.type,  -- Its type: a schema, an @type of the ontology, or NULL.
    m.kind = 'evoked' AS evoked,  -- Whether it is an evoked item.
    m.defined_in <> m.owner AS inherited,  -- Whether it comes from a supertype.
    m.defined_in,  -- The type that defines it.
    m.source,  -- The file that defines it.
    m.line,  -- The line there.
FROM _store.ecg_members m JOIN _store.objects o USING (object_id)
WHERE m.resolved AND m.kind <> 'constituent';

-- The constituents of each ECG construction, inherited ones included.
-- key: grammar, name, constituent
CREATE VIEW constituents AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    m.owner AS name,  -- The construction.
    m.name AS constituent,  -- The constituent.
    m.type,  -- The construction type that fills it.
    m.optional,  -- Whether it is optional.
    m.extraposed,  -- Whether it is extraposed.
    m.expressed,  -- The probability that it is expressed, if one is written.
    m.local,  -- The probability that it is then local, if one is written.
    m.defined_in <> m.owner AS inherited,  -- Whether it comes from a supertype.
    m.defined_in,  -- The construction that defines it.
    m.source,  -- The file that defines it.
    m.line,  -- The line there.
FROM _store.ecg_members m JOIN _store.objects o USING (object_id)
WHERE m.resolved AND m.kind = 'constituent';

-- The constraints in force in each ECG schema and construction, inherited ones included, and its own `ignore` lines.
-- key: grammar, name, kind, block, inherited, left_side, operator, right_side, ignores, defined_in, line
CREATE VIEW constraints AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.owner AS name,  -- The schema or construction.
    c.owner_kind AS kind,  -- schema or construction.
    c.block,  -- constructional, form or meaning; in a schema, meaning.
    c.left_side,  -- The path on the left.
    c.operator,  -- One of <-->, <--, <=, #, before and meets.
    c.right_side,  -- A path, a type, or an atom in its quotes.
    c.ignores,  -- Whether the row is an `ignore` line, which cancels the inherited constraint that it repeats.
    c.resolved AND c.defined_in <> c.owner AS inherited,  -- Whether it comes from a supertype.
    CASE WHEN c.resolved THEN c.defined_in ELSE c.owner END AS defined_in,  -- The type that defines it.
    c.source,  -- The file that defines it.
    c.line,  -- The line there.
FROM _store.ecg_constraints c JOIN _store.objects o USING (object_id)
WHERE c.resolved <> c.ignores;

-- The lattices of an embodied construction grammar: a row for each type and each type above it.
-- key: grammar, kind, name, parent
CREATE VIEW subcases AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.name,  -- The subcase.
    s.kind,  -- schema, construction or ontology.
    s.supertype AS parent,  -- A type above it.
    list_contains(d.parents, s.supertype) AS direct,  -- Whether its definition names that type.
    d.source,  -- The file that defines the subcase.
    d.line,  -- The line there.
FROM _store.ecg_supertypes s
JOIN (
    SELECT object_id, kind, name, parents, source, line FROM _store.ecg_definitions WHERE resolved
    UNION ALL SELECT object_id, 'ontology', name, parents, source, line FROM _store.ecg_ontology
) d USING (object_id, kind, name)
JOIN _store.objects o USING (object_id);

-- The ontology types of an embodied construction grammar.
-- key: grammar, name
CREATE VIEW ontology AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    t.name,  -- The type, with its @.
    coalesce(array_to_string(t.parents, ', '), '') AS parents,  -- The types directly above it.
    t.source,  -- The file that defines it.
    t.line,  -- The line there.
FROM _store.ecg_ontology t JOIN _store.objects o USING (object_id);

-- The tokens of an embodied construction grammar: lemmas that instantiate a construction whose word is "*".
-- key: grammar, lemma, construction, source, line
CREATE VIEW lexical_tokens AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    t.lemma,  -- The lemma.
    t.construction,  -- The construction.
    coalesce(array_to_string([a[1] || ' <-- ' || a[2] FOR a IN t.assignments], ', '), '') AS assignments,  -- What the token assigns.
    t.source,  -- The file that defines it.
    t.line,  -- The line there.
FROM _store.ecg_tokens t JOIN _store.objects o USING (object_id);

-- The morphological dictionary of an embodied construction grammar: the readings whose lemma has a token, and those of two-word forms.
-- key: grammar, form, lemma, tags
CREATE VIEW word_forms AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    w.form,  -- The word form.
    w.lemma,  -- Its lemma.
    w.tags,  -- Its tags, sorted and joined by commas.
FROM _store.ecg_word_forms w JOIN _store.objects o USING (object_id);

-- The morphology table of an embodied construction grammar: what each set of tags assigns.
-- key: grammar, tags
CREATE VIEW inflections AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    i.tags,  -- The tags, as in word_forms.
    coalesce(array_to_string([a[1] || ' <-- ' || a[2] FOR a IN i.constructional], ', '), '') AS constructional,  -- Their constructional assignments.
    coalesce(array_to_string([a[1] || ' <-- ' || a[2] FOR a IN i.meaning], ', '), '') AS meaning,  -- Their meaning assignments.
    coalesce(array_to_string(i.types, ', '), '') AS types,  -- The construction types that they apply to.
    i.source,  -- The file that defines the row.
    i.line,  -- The line there.
FROM _store.ecg_inflections i JOIN _store.objects o USING (object_id);

-- The concrete ECG constructions that unify with each constituent of a concrete construction.
-- key: grammar, name, constituent, filler
CREATE VIEW constituent_fillers AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    f.construction AS name,  -- The mother.
    f.constituent,  -- Its constituent.
    unnest(f.fillers) AS filler,  -- A construction that can fill it.
FROM _store.ecg_fillers f JOIN _store.objects o USING (object_id);

-- What a slot of an ECG construction answers to in slot tests, besides its own row of slots.
-- key: grammar, construction_id, position, kind, value
CREATE VIEW slot_types AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.construction_id,  -- The construction.
    s.position,  -- The slot.
    s.kind,  -- syn, sem or lex.
    s.value,  -- Its type or one above; its meaning's type or one above; its word or a token's lemma, in lower case.
FROM _store.ecg_slot_types s JOIN _store.objects o USING (object_id);

-- The analyses that PARSE stored for a corpus and an embodied construction grammar.
-- key: parses, sentence_id, rank
CREATE VIEW analyses AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    a.sentence_id,  -- The sentence.
    a.rank,  -- The analysis's place among the sentence's, from 1 for the best.
    a.cost,  -- Its score, a natural logarithm; higher is better.
    a.tree_cost,  -- The part of that from filler and locality probabilities.
    a.states,  -- The search states made for the sentence.
    a.words,  -- The words as the analyzer split and fused them.
    a.tree,  -- The tree in JSON: [constituent, construction, start, end, daughters].
FROM _store.ecg_analyses a JOIN _store.parses p USING (object_id);

-- The nodes of the stored ECG analyses' trees.
-- key: parses, sentence_id, rank, node
CREATE VIEW constructs AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    c.sentence_id,  -- The sentence.
    c.rank,  -- The analysis.
    c.node,  -- The node's number, from 1, mothers first.
    c.mother,  -- Its mother's number; NULL for the root.
    c.constituent,  -- The constituent that it fills there.
    c.construction,  -- Its construction; gap or omitted for a constituent that is not expressed in place.
    c.first_position,  -- Its first word in analyses.words, from 1; NULL if it has none.
    c.last_position,  -- Its last word.
    array_to_string(a.words[c.first_position:c.last_position], ' ') AS text,  -- Its words.
FROM _store.ecg_constructs c
JOIN _store.ecg_analyses a USING (object_id, sentence_id, rank)
JOIN _store.parses p USING (object_id);

-- The semantic specifications of the stored ECG analyses: one row for each role under the root's meaning.
-- key: parses, sentence_id, rank, path
CREATE VIEW bindings AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    b.sentence_id,  -- The sentence.
    b.rank,  -- The analysis.
    b.path,  -- The role's path from m, the root's meaning.
    b.role,  -- The last step of that path.
    b.type,  -- The filler's type: a schema, an @type or NULL.
    b.value,  -- The atom that fills it, if any.
    b.same_as,  -- The first path to the same filler, unless this is it.
    coalesce(b.same_as, b.path) AS filler,  -- Names the filler: co-indexed roles agree in it, and it is the parent of the filler's own roles.
    b.parent,  -- The path of the structure that has the role.
    b.parent_type,  -- That structure's type.
FROM _store.ecg_bindings b JOIN _store.parses p USING (object_id);

-- The probabilities given to an ECG grammar or learned for it, beyond those written in its constructions.
-- key: grammar, kind, owner, role, filler
CREATE VIEW parameters AS
SELECT
    o.name AS grammar,  -- The grammar.
    p.kind,  -- expressed, local, filler, fit or default_fit.
    p.owner,  -- The construction; for a fit, the frame.
    p.role,  -- Its constituent; for a fit, the frame's role.
    p.filler,  -- The construction that fills it; for a fit, the filler's type. Empty for other kinds.
    p.probability,  -- P(expressed), P(local | expressed), P(filler | expressed) or P(role | filler, frame).
FROM _store.ecg_parameters p JOIN _store.objects o USING (object_id);
