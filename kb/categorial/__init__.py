"""The categories and chart that CCG induction and the lexicon learner share."""
