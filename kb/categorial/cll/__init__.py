"""The categorial lexicon learner (Watkinson and Manandhar): words get categories by compression."""
