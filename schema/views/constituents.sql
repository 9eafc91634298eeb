-- The pair matrix of a constituent grammar: every two tags seen side by side.
-- key: grammar, left_tag, right_tag
CREATE VIEW tag_pairs AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    p.left_tag,  -- The first tag.
    p.right_tag,  -- The second tag.
    p.frequency,  -- Its occurrences in the sentences that were read.
    p.lr,  -- Delta P of the left tag given the right one, as in associations.
    p.rl,  -- Delta P of the right tag given the left one.
    p.head IS NOT NULL AS is_catena,  -- Whether the two belong to one phrase.
FROM _store.tag_pairs p JOIN _store.objects o USING (object_id);

-- The pairs of tags that belong to one phrase.
-- key: grammar, left_tag, right_tag
CREATE VIEW catena_pairs AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    p.left_tag,  -- The first tag.
    p.right_tag,  -- The second tag.
    p.head,  -- The end that heads the pair: left or right.
    CASE p.head WHEN 'left' THEN p.left_tag ELSE p.right_tag END AS head_tag,  -- The tag at that end.
    p.frequency,  -- As in tag_pairs.
    p.lr,  -- As in tag_pairs.
    p.rl,  -- As in tag_pairs.
FROM _store.tag_pairs p JOIN _store.objects o USING (object_id) WHERE p.head IS NOT NULL;

-- The part that each tag may play in a phrase, in a grammar made with method = roles.
-- key: grammar, tag
CREATE VIEW tag_roles AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    r.tag,  -- The tag.
    r.role,  -- Its role, such as noun, determiner or adposition.
FROM _store.tag_roles r JOIN _store.objects o USING (object_id);

-- The typed phrase rules of a constituent grammar. They are also its rows in constructions.
-- key: grammar, construction_id
CREATE VIEW phrase_rules AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    c.construction_id,  -- The rule's number, from 1, commonest first.
    s.value AS head_tag,  -- The type of the phrase, which is its head's tag.
    c.name AS pattern,  -- Its tags.
    b.head_slot,  -- The head's place among them, from 1.
    c.length,  -- Its number of tags.
    c.frequency,  -- The phrases that it gives in the corpus it was induced from.
    c.examples,  -- Up to three common ones, separated by " | ".
FROM _store.rule_brackets b
JOIN _store.constructions c USING (object_id, construction_id)
JOIN _store.slots s USING (object_id, construction_id)
JOIN _store.objects o USING (object_id)
WHERE b.phrase_id = b.construction_id AND s.position = b.head_slot;

-- The phrases that PARSE stored for a corpus and a constituent grammar, nested ones included.
-- key: parses, sentence_id, first_position, last_position
CREATE VIEW phrases AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    m.sentence_id,  -- The sentence.
    m.first_position,  -- The position of the phrase's first word.
    m.last_position,  -- The position of its last word.
    m.head_position,  -- The position of its head.
    h.value AS head_tag,  -- The head's tag.
    s.piece[m.head_position - s.skipped] AS head,  -- The head.
    array_to_string(s.piece[m.first_position - s.skipped:m.last_position - s.skipped], ' ') AS phrase,  -- The words.
    m.construction_id,  -- The rule, as in phrase_rules.
FROM _store.phrases m
JOIN _store.parses p USING (object_id)
-- A list is copied for each row that slices it, so a sentence is cut into overlapping parts, and those into pieces.
JOIN (
    WITH longest AS (SELECT max(last_position - first_position) AS overlap FROM _store.phrases),
    parts AS (
        SELECT *, forms[cut + 1:cut + 500 + overlap] AS part
        FROM (SELECT *, unnest(range(0, length, 500)) AS cut FROM _store.sentences), longest
    )
    SELECT *, part[skipped - cut + 1:skipped - cut + 50 + overlap] AS piece
    FROM (SELECT *, unnest(range(cut, least(cut + 500, length), 50)) AS skipped FROM parts)
) s ON s.object_id = p.corpus_id AND s.sentence_id = m.sentence_id
    AND s.skipped = (m.first_position - 1) // 50 * 50
JOIN _store.slots h ON h.object_id = p.grammar_id AND h.construction_id = m.construction_id
    AND h.position = m.head_position - m.first_position + 1;
