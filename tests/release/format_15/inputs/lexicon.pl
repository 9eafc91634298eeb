lex(mary, np, 25).
lex(ran, s\np, 4).
lex(saw, (s\np)/np, 3).
lex(man, n, 2).
lex(cc(a), np/n, 1.0).
