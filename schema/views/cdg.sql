-- The abstract role values of a constraint dependency grammar: its unary constraints.
-- key: grammar, category, features, role, label, px_mx, modifiee_category, modifiee_features
CREATE VIEW arvs AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    a.category,  -- The word's category.
    a.features,  -- Its features, as in FEATS; empty if it has none.
    a.role,  -- G, N1, N2 or N3.
    a.label,  -- The role value's label.
    a.px_mx,  -- The word's position against its modifiee's: <, = or >.
    a.modifiee_category,  -- The modifiee's category. A root or an empty need is its own modifiee.
    a.modifiee_features,  -- The modifiee's features.
    a.frequency,  -- Its occurrences in the corpus.
    a.example,  -- The shortest sentence that has it.
FROM _store.arvs a JOIN _store.objects o USING (object_id);

-- The abstract role value pairs of such a grammar: its binary constraints. A NULL field constrains nothing.
-- key: grammar, category1, role1, label1, category2, role2, label2, features1, features2, px1_mx1, px2_mx2, px1_px2, mx1_mx2, px1_mx2, mx1_px2, modifiee_category1, modifiee_features1, modifiee_category2, modifiee_features2
CREATE VIEW arvps AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    a.category1,  -- The earlier word's category.
    a.features1,  -- Its features.
    a.role1,  -- Its role; of two roles of one word, the first.
    a.label1,  -- That role's label.
    a.modifiee_category1,  -- Its modifiee's category.
    a.modifiee_features1,  -- Its modifiee's features.
    a.category2,  -- The later word's category.
    a.features2,  -- Its features.
    a.role2,  -- Its role.
    a.label2,  -- That role's label.
    a.modifiee_category2,  -- Its modifiee's category.
    a.modifiee_features2,  -- Its modifiee's features.
    a.px1_mx1,  -- The first position against the first modifiee: <, = or >.
    a.px2_mx2,  -- The second position against the second modifiee.
    a.px1_px2,  -- The first position against the second.
    a.mx1_mx2,  -- The first modifiee against the second.
    a.px1_mx2,  -- The first position against the second modifiee.
    a.mx1_px2,  -- The first modifiee against the second position.
    a.linked,  -- Whether one modifies the other or, unless shared_modifiee = false, both have one modifiee.
    a.frequency,  -- Its occurrences in the corpus.
    a.example,  -- The shortest sentence that has it.
FROM _store.arvps a JOIN _store.objects o USING (object_id);

-- The lexical entries of a grammar.
-- key: grammar, entry, category, features
CREATE VIEW lexicon AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    l.entry,  -- The word: in lower case, or as a loaded lexicon spells it. In an induced CCG, the tag.
    l.category,  -- A category that it can have.
    l.features,  -- In a constraint dependency grammar, the features that go with it.
    l.frequency,  -- Its occurrences in the corpus; in an induced CCG, the expected number, rounded.
    l.probability,  -- Their share of the word's occurrences.
    l.example,  -- The shortest sentence that has it; in an induced CCG, the tag's commonest words.
    l.result,  -- What a categorial functor gives when it has taken one argument.
    l.argument,  -- That argument. HAS SLOT tests all of them.
    l.target,  -- The atom that it gives when it has taken them all.
    l.arity,  -- The number of its arguments.
    l.construction_id,  -- A categorial entry's row of constructions.
FROM (SELECT * FROM _store.lexicon UNION ALL BY NAME SELECT * FROM _store.categorial_entries) l
JOIN _store.objects o USING (object_id);

-- The table T of a constraint dependency grammar: the roles, labels and feature values of each category.
-- key: grammar, category, kind, name, value
CREATE VIEW category_table AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    t.category,  -- The category.
    t.kind,  -- role or feature.
    t.name,  -- The role, or the feature type.
    t.value,  -- A label of that role, or a value of that feature.
    t.frequency,  -- Its occurrences in the corpus.
    t.example,  -- The shortest sentence that has it.
FROM _store.category_table t JOIN _store.objects o USING (object_id);

-- What random parts of its corpus teach, for a constraint dependency grammar induced WITH curves = true.
-- key: grammar, percent, sample
CREATE VIEW learning_curves AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.percent,  -- The part of the corpus learned from: 10, 20 and so on to 100.
    c.sample,  -- The random sample, from 1.
    c.sentences,  -- The sentences in that part.
    c.arvs,  -- The ARVs that they give.
    c.arvps,  -- The ARVPs that they give.
    c.learned,  -- Those ARVs and ARVPs as a share of the whole grammar's.
    c.coverage,  -- The share of all the corpus's sentences whose annotation they license.
    c.unseen_licensed,  -- That share among the sentences outside the part; NULL if there are none.
FROM _store.learning_curves c JOIN _store.objects o USING (object_id);
