"""The built-in knowledge of English: categories and closed-class words. All of it is model-written.

VP stands for (s\\np). Weights are guesses at how common a reading is. They and the lists were
adjusted on the part of the WSJ sample that the benchmark trains on.
"""

# Each category, its weight for a word that has not had it yet, and the marks of the words that
# usually have it: N, V, or O for neither.
INVENTORY = r"""
np              1     NO
n               0.8   N
s               0.001 V
np/n            0.01  O
n/n             1     O
np/np           1     O
np\np           0.05  NVO
(np/n)\np       0.001 O
(n/n)/(n/n)     0.03  O
s\np            0.5   VO
s/np            0.005 V
VP/np           0.7   V
VP/VP           0.25  VO
VP/s            0.15  V
(VP/np)/np      0.01  V
(s/VP)/np       0.001 V
(s\s)\np        0.08  V
(s\s)/np        0.02  V
VP\VP           0.1   O
(VP/np)\(VP/np) 0.02  O
(VP\VP)/np      0.03  VO
(VP\VP)/s       0.001 O
(VP\VP)/VP      0.001 O
(np\np)/np      0.03  VO
(np\np)/VP      0.001 O
(np\np)/s       0.001 O
s/s             0.1   O
(s/s)/np        0.005 O
(s/s)/VP        0.001 O
(s/s)/s         0.001 O
(s\s)/s         0.001 O
(n\n)/n         0.001 O
"""

_DETERMINER = r"np/n 1"
_PREPOSITION = r"(VP\VP)/np 0.5, (np\np)/np 0.4, (s/s)/np 0.1"
_CONJUNCTION = r"(np\np)/np 0.4, (VP\VP)/VP 0.2, (s\s)/s 0.15, (n\n)/n 0.1, s/s 0.15"

# Words, and the readings that they share: 31 entries.
SMALL = {
    "the a an its their his": _DETERMINER,
    "of": r"(np\np)/np 1",
    "in on for with at": _PREPOSITION,
    "to": r"VP/VP 0.5, (VP\VP)/np 0.35, (np\np)/np 0.15",
    "and": _CONJUNCTION,
    "but": r"s/s 1",
}

LARGE = SMALL | {
    "my your our every whose": _DETERMINER,
    "this these those some any no all each both another either neither": r"np/n 0.8, np 0.2",
    "her": r"np/n 0.6, np 0.4",
    "that": r"np/n 0.3, np 0.25, s/s 0.25, (np\np)/VP 0.15, (np\np)/s 0.05",
    "'s": r"(np/n)\np 0.6, VP/np 0.2, VP/VP 0.18, np\np 0.02",
    "'": r"(np/n)\np 1",
    "i you he she it we they me him us them nobody nothing something everyone": r"np 1",
    "there": r"np 0.8, VP\VP 0.2",
    "who which": r"(np\np)/VP 0.8, (np\np)/s 0.1, np 0.1",
    "by from into through during under against between among without within across toward"
    " around near like per despite above below behind via beyond": _PREPOSITION,
    "to": r"VP/VP 0.45, (VP\VP)/np 0.3, (np\np)/np 0.15, (np\np)/VP 0.05, (VP\VP)/VP 0.04,"
    " (s/s)/VP 0.01",
    "of": r"(np\np)/np 0.94, (VP\VP)/np 0.05, (s/s)/np 0.01",
    "in on at": r"(VP\VP)/np 0.47, (np\np)/np 0.35, (s/s)/np 0.15, VP/np 0.03",
    "than": r"(np\np)/np 0.6, (VP\VP)/np 0.35, VP\VP 0.05",
    "about over": r"(VP\VP)/np 0.3, (np\np)/np 0.3, np/np 0.3, VP\VP 0.1",
    "as after before since until": r"(VP\VP)/np 0.5, (np\np)/np 0.15, (VP\VP)/s 0.2, (s/s)/s 0.05,"
    r" (s/s)/np 0.1",
    "if because when while although though unless": r"(VP\VP)/s 0.6, (s/s)/s 0.4",
    "up down out off": r"VP\VP 0.4, (VP/np)\(VP/np) 0.4, (VP\VP)/np 0.2",
    "or": r"(np\np)/np 0.6, (VP\VP)/VP 0.15, (s\s)/s 0.1, (n\n)/n 0.15",
    "but": r"s/s 0.7, (s\s)/s 0.2, (VP\VP)/VP 0.1",
    "will would can could may might must shall should wo ca 'll 'd": r"VP/VP 0.98, s\np 0.01,"
    " (s/VP)/np 0.01",
    "is are was were am be been being 're 'm": r"VP/VP 0.65, VP/np 0.33, VP/s 0.01, s\np 0.01",
    "has have had 've do does did": r"VP/VP 0.65, VP/np 0.32, s\np 0.02, (s/VP)/np 0.01",
    "not n't": r"VP/VP 0.85, (VP/np)\(VP/np) 0.1, VP\VP 0.03, s/s 0.02",
    "also never": r"VP/VP 0.9, s/s 0.1",
    "however": r"s/s 0.6, VP\VP 0.2, VP/VP 0.2",
    "$": r"np/np 0.8, n/n 0.2",
}
