from typing_extensions import disjoint_base

from .model import Model

@disjoint_base
class StableLikelihood(Model): ...
