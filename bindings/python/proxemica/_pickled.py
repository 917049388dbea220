"""The permanent address of the private classes and functions that pickles name.

A pickle stores the module and name of everything that rebuilds it. Whatever lives in a private
subpackage is given this module as its address, so that it can move without breaking stored pickles.
Never remove or rename anything here.
"""

import sys

from ._core.checkpoint import _unpickle
from ._plot.summaries import Maps
from ._study.subjects import AutomatonSubject, SceneSubject

_MODULES_NAMED_BY_1_0 = ("_checkpoint", "_subjects", "_summaries")

for _named in (_unpickle, Maps, AutomatonSubject, SceneSubject):
    _named.__module__ = __name__
for _old in _MODULES_NAMED_BY_1_0:
    sys.modules[f"{__package__}.{_old}"] = sys.modules[__name__]
