from typing import Any

# This module holds C functions alone.
__pyx_capi__: dict[str, Any]
