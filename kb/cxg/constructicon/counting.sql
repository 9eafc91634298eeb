-- roots(token, unit, stretch): what each token offers a first slot, and its stretch as one bit.
-- links(source, token, unit, base, cost): what each token offers a slot that is linked to `source`.
-- found_SHAPE: the occurrences of the frequent pieces of one shape, with the token of each slot.

-- step: roots
SELECT token, unit, CAST(1 AS BIGINT) << stretch AS stretch FROM root_offers JOIN stretches USING (token);

-- step: single_pieces
SELECT unit AS piece, '' AS shape, unit AS u1, 0 AS u2, 0 AS u3, 0 AS u4,
    count(*) AS frequency, bit_count(bit_or(stretch)) AS stretches
FROM roots GROUP BY unit HAVING frequency >= {min_freq} AND stretches >= {stretches};

-- step: single_found
SELECT unit AS piece, stretch, CAST(cost AS TINYINT) AS cost, token AS token_1
FROM roots JOIN units USING (unit) SEMI JOIN pieces ON piece = unit;

-- step: joined
SELECT f.*, l.token, l.unit, l.base, f.cost + l.cost AS spent
FROM {found} f JOIN links l ON l.source = f.token_{source}
WHERE {link} AND {order} AND f.cost + l.cost <= {budget};

-- step: grown
SELECT CAST((SELECT max(piece) FROM pieces) + row_number() OVER () AS INTEGER) AS new_piece, *
FROM (
    SELECT piece, unit, count(*) AS frequency, bit_count(bit_or(stretch)) AS stretches
    FROM ({joined}) GROUP BY piece, unit HAVING frequency >= {min_freq} AND stretches >= {stretches}
);

-- step: add_pieces
INSERT INTO pieces SELECT new_piece, '{shape}', {slots}, g.frequency, g.stretches FROM grown g JOIN pieces USING (piece);

-- step: found
SELECT j.* EXCLUDE (piece, cost, token, unit, base, spent),
    new_piece AS piece, spent AS cost, token AS token_{size}, base AS base_{size}
FROM ({joined}) j JOIN grown USING (piece, unit) WHERE spent + 2 <= {budget};

-- step: no_drops
SELECT '' AS shape, 0 AS slot, '' AS rest LIMIT 0;

-- step: relaxed
WITH constraints AS (
    SELECT p.*, slot, rest, opened, role, opened = 0 AS dropped
    FROM pieces p JOIN drops USING (shape)
    JOIN units ON unit = CASE slot WHEN 1 THEN u1 WHEN 2 THEN u2 WHEN 3 THEN u3 ELSE u4 END
    WHERE opened > 0 OR rest IS NOT NULL
)
SELECT c.piece, c.frequency, slot, role, dropped, t.piece AS target, t.frequency AS wider
FROM constraints c JOIN pieces t
    ON t.shape = if(dropped, rest, c.shape)
    AND t.u1 = CASE WHEN dropped AND slot <= 1 THEN c.u2 WHEN slot = 1 THEN opened ELSE c.u1 END
    AND t.u2 = CASE WHEN dropped AND slot <= 2 THEN c.u3 WHEN slot = 2 THEN opened ELSE c.u2 END
    AND t.u3 = CASE WHEN dropped AND slot <= 3 THEN c.u4 WHEN slot = 3 THEN opened ELSE c.u3 END
    AND t.u4 = CASE WHEN dropped THEN 0 WHEN slot = 4 THEN opened ELSE c.u4 END;

-- step: tables
-- A head with two like dependents has two occurrences, so a cell could fall below 0.
WITH cells AS (
    SELECT x.piece, x.slot AS first, y.slot AS second, CAST(x.frequency AS DOUBLE) AS a,
        greatest(x.wider - a, 0) AS b, greatest(y.wider - a, 0) AS c, greatest(xy.wider - a - b - c, 0) AS d
    FROM relaxed x JOIN relaxed y ON y.piece = x.piece AND y.slot > x.slot
    JOIN relaxed xy ON xy.piece = x.target AND xy.slot = y.slot - CAST(x.dropped AS INTEGER)
)
SELECT *, if(a * d > b * c, {strength}, 0) AS surprise, (a + 0.5) * (d + 0.5) / (b + 0.5) / (c + 0.5) AS odds
FROM cells;

-- step: surprising
-- A piece is only seen because it recurs, so one occurrence is doubted. Then Benjamini and Hochberg's
-- rule holds false discoveries down among pieces of one shape and roles; 0.2 exp(-G²/2) is about p.
-- Two words that the annotation makes one need only attract each other, at p = 0.05, or else have
-- a head that is given to such company.
WITH weakest AS (
    SELECT piece, min(surprise) AS surprise, min(odds) AS odds,
        min(if(surprise >= {least}, {doubting}, 0)) AS doubted,
        min(greatest(a / (a + b) - c / greatest(c + d, 1), a / (a + c) - b / greatest(b + d, 1))) AS delta_p
    FROM tables GROUP BY piece
),
of_binding_words AS (
    SELECT r.piece FROM relaxed r JOIN weakest w ON w.piece = r.target WHERE r.slot = 2 AND w.surprise >= {least}
),
families AS (
    SELECT w.*, (shape, r1.role, r2.role, r3.role, r4.role) AS family,
        shape = '0' AND r2.binds AND (w.surprise >= 3.84 OR piece IN (FROM of_binding_words)) AS is_one_word,
        shape = '0' AND (r1.role, r2.role) = {frame} AS is_frame
    FROM weakest w JOIN pieces USING (piece)
    JOIN units r1 ON r1.unit = u1 JOIN units r2 ON r2.unit = u2 JOIN units r3 ON r3.unit = u3 JOIN units r4 ON r4.unit = u4
),
ranked AS (
    SELECT *, count(*) OVER (PARTITION BY family ORDER BY doubted DESC) / tested AS share
    FROM families JOIN (SELECT family, count(*) AS tested FROM families GROUP BY family) USING (family)
    WHERE doubted > 0 OR is_one_word
)
SELECT piece, surprise, ln(odds) AS log_odds, delta_p
FROM ranked
QUALIFY is_one_word OR (
    surprise >= {least} AND odds >= if(is_frame, {frame_odds}, {odds})
    AND doubted >= min(doubted) FILTER (0.2 * exp(-doubted / 2) <= {rate} * share) OVER (PARTITION BY family)
);

-- step: weighed
-- A label prefers a piece if it is associated with each of the piece's other constraints.
WITH preferences AS (
    SELECT piece, slot, min(surprise) AS surprise
    FROM (SELECT piece, first AS slot, surprise, odds FROM tables UNION ALL SELECT piece, second, surprise, odds FROM tables)
    GROUP BY piece, slot HAVING min(surprise) >= {least} AND min(odds) >= {odds}
),
slots AS (
    SELECT target AS piece, count(*) AS instances, sum(CAST(least(surprise, 100) AS DECIMAL(9, 3))) AS attraction
    FROM preferences JOIN relaxed USING (piece, slot) WHERE role IN {lemmas} AND NOT dropped GROUP BY target, slot
),
schemas AS (
    SELECT piece, max(instances) AS instances, CAST(max(attraction) AS DOUBLE) AS attraction FROM slots GROUP BY piece
)
SELECT shape, [u1, u2, u3, u4], frequency, stretches, surprise, log_odds, delta_p, coalesce(instances, 0), coalesce(attraction, 0)
FROM pieces LEFT JOIN surprising USING (piece) LEFT JOIN schemas USING (piece)
WHERE shape <> '' AND (surprise IS NOT NULL OR instances >= 3)
ORDER BY shape, u1, u2, u3, u4;
