"""Makes Numba optimise an entry's kernels once, together.

By default, it optimises each kernel with all that it calls and generates machine code for it, so a
kernel ten calls deep is compiled ten times. Kernels that only other kernels call need neither step.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary

from .indexing import ForwardIndexing


class _Unoptimised(JITCodeLibrary):
    """Code that is linked into its callers, and never run by itself."""

    @property
    def codegen(self) -> Any:
        # Without machine code, there is no address at which to store its environment.
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_final_module(self) -> None:
        """The entry does this, once the kernels are linked into it."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Optimised(JITCodeLibrary):
    """An entry, with all that it calls."""

    def _optimize_final_module(self) -> None:
        """Skips Numba's first pass, which inlines everything to look for reference counts."""
        passes = self._codegen._pass_builder(loop_vectorize=False, slp_vectorize=False)
        passes.getModulePassManager().run(self._final_module, passes)


class OnePass(ForwardIndexing):
    """A `pipeline_class` for entries."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Optimised(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class LinkOnly(ForwardIndexing):
    """A `pipeline_class` for kernels that Python never calls."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Unoptimised(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
