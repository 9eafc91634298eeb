-- step: phrases
-- Rules are matched once for each distinct run of linked tags, spelled with a letter for each tag.
WITH
rule_tags AS MATERIALIZED (
    SELECT construction_id, position, value AS tag,
        chr(CAST(32 + dense_rank() OVER (ORDER BY value) AS INTEGER)) AS letter
    FROM _store.slots WHERE object_id = {grammar}
),
rule_roles AS (SELECT tag, role FROM _store.tag_roles WHERE object_id = {grammar}),
rule_brackets AS MATERIALIZED (
    -- The open slot is the place just beyond an adposition's object.
    SELECT b.*, CASE WHEN role = 'adposition'
        THEN if(head_slot = first_slot, last_slot + 1, first_slot - 1) END AS open_slot
    FROM _store.rule_brackets b
    JOIN rule_tags h ON h.construction_id = b.construction_id AND h.position = b.head_slot
    LEFT JOIN rule_roles USING (tag)
    WHERE b.object_id = {grammar}
),
rule_spellings AS MATERIALIZED (
    SELECT construction_id, string_agg(letter, '' ORDER BY position) AS spelling,
        any_value(head_slot) = 1 AS head_first
    FROM rule_tags JOIN rule_brackets USING (construction_id)
    WHERE phrase_id = construction_id GROUP BY construction_id
),
rule_links AS (
    SELECT DISTINCT a.letter AS left_letter, b.letter AS right_letter
    FROM rule_tags a
    JOIN rule_tags b ON b.construction_id = a.construction_id AND b.position = a.position + 1
),
lettered AS MATERIALIZED (
    SELECT t.token_no, t.sentence_id, t.position, r.letter
    FROM {tokens} t JOIN (SELECT DISTINCT tag, letter FROM rule_tags) r ON r.tag = t.{tags}
    WHERE t.word_no IS NOT NULL
),
linked AS (
    SELECT a.sentence_id, a.position, left_letter, right_letter,
        a.token_no - row_number() OVER (ORDER BY a.token_no) AS run
    FROM lettered a
    JOIN lettered b ON b.token_no = a.token_no + 1
    JOIN rule_links ON left_letter = a.letter AND right_letter = b.letter
),
linked_runs AS MATERIALIZED (
    SELECT min(sentence_id) AS sentence_id, min(position) AS position,
        arg_min(left_letter, position) || string_agg(right_letter, '' ORDER BY position) AS shape
    FROM linked GROUP BY run
),
-- A run may be as long as its sentence, so a shape goes by its number from here on.
run_shapes AS MATERIALIZED (
    SELECT shape, row_number() OVER () AS shape_id FROM (SELECT DISTINCT shape FROM linked_runs)
),
shape_places AS MATERIALIZED (
    SELECT shape_id, start, string_agg(letter, '') OVER (
        PARTITION BY shape_id ORDER BY start
        ROWS BETWEEN CURRENT ROW AND (SELECT coalesce(max(position), 0) FROM rule_tags) FOLLOWING
    ) AS ahead
    FROM (
        SELECT shape_id, unnest(generate_series(1, length(shape))) AS start,
            unnest(string_split(shape, '')) AS letter
        FROM run_shapes
    )
),
rule_sizes AS (SELECT DISTINCT length(spelling) AS size FROM rule_spellings),
longest_rules AS (
    SELECT shape_id, start, start + max(size) AS stop,
        arg_max(construction_id, size) AS construction_id, arg_max(head_first, size) AS head_first
    FROM shape_places
    JOIN rule_sizes ON size <= length(ahead)
    JOIN rule_spellings ON spelling = substr(ahead, 1, size)
    GROUP BY shape_id, start
),
-- A head gives way rather than cut short the phrase that follows it.
offered_rules AS MATERIALIZED (
    SELECT a.* FROM longest_rules a
    LEFT JOIN longest_rules b ON b.shape_id = a.shape_id AND b.start = a.start + 1
    WHERE NOT (a.head_first AND coalesce(b.stop > a.stop AND NOT b.head_first, false))
),
-- Each place is written as a character that tells how far its rule reaches. A regular expression
-- then walks from left to right in one pass, where a recursive query takes a pass for each step.
strides AS (
    SELECT shape_id, regexp_extract_all(
        string_agg(chr(CAST(255 + coalesce(stop - start, 1) AS INTEGER)), '' ORDER BY start),
        (SELECT concat(string_agg(chr(CAST(255 + size AS INTEGER)) || repeat('.', size - 1) || '|', ''), '.') FROM rule_sizes)
    ) AS strides
    FROM shape_places LEFT JOIN offered_rules USING (shape_id, start) GROUP BY shape_id
),
walk AS (
    SELECT shape_id,
        1 + sum(length(stride)) OVER (PARTITION BY shape_id ORDER BY step) - length(stride) AS start
    FROM (SELECT shape_id, generate_subscripts(strides, 1) AS step, unnest(strides) AS stride FROM strides)
),
shape_phrases AS (
    SELECT shape_id, CAST(start - 2 AS INTEGER) AS shift, first_slot, last_slot, head_slot, phrase_id,
        open_slot
    FROM walk JOIN offered_rules USING (shape_id, start) JOIN rule_brackets USING (construction_id)
),
numbered_runs AS MATERIALIZED (
    SELECT sentence_id, position, shape_id FROM linked_runs JOIN run_shapes USING (shape)
),
-- In "in the house of cards" and "of cats and dogs", the object may go on, so the adposition's
-- phrase is not closed before the second noun.
continuations AS (
    SELECT sentence_id, position FROM {tokens}
    WHERE {tags} IN (SELECT tag FROM rule_roles WHERE role IN ('adposition', 'conjunction'))
)
SELECT r.sentence_id, r.position + shift + first_slot AS first_position,
    r.position + shift + last_slot AS last_position,
    r.position + shift + head_slot AS head_position, phrase_id AS construction_id
FROM numbered_runs r JOIN shape_phrases USING (shape_id)
ANTI JOIN continuations c
    ON c.sentence_id = r.sentence_id AND c.position = r.position + shift + open_slot;
