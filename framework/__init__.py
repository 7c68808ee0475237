"""A fast, plugin-based metaheuristic framework for the flexible job shop problem.

The names in `__all__`, here and in `flexshop.testing`, are the public interface. Every other
module is private.
"""

import lazy_loader

# __init__.pyi lists the names. Each is imported when first used, so reading loads no compiler.
__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in _names if name != "__version__"]
