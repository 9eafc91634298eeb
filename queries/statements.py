"""A released import path, for what `KnowledgeBase.execute` takes."""

from .language.statements import *  # noqa: F403
