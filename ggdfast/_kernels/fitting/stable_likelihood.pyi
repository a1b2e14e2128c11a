from typing_extensions import disjoint_base

from .model import Model

__pyx_capi__: dict[str, object]

@disjoint_base
class StableLikelihood(Model): ...
