"""Compiling a kernel and all its subkernels as one unit.

Left to itself, Numba optimises each function and turns it into machine code, and does both again in every
caller up to the kernel. Here that happens once, which more than halves the time.
"""
# Numba's compiler has no type hints.
# mypy: allow-untyped-defs, allow-untyped-calls, allow-untyped-decorators
# ruff: noqa: ANN001, ANN002, ANN202, ANN201

import functools
import inspect
from collections.abc import Callable
from typing import Any

from llvmlite.binding import Linkage  # type: ignore[import-untyped]
from numba.core import compiler, types
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.extending import lower_builtin, models, register_model, type_callable


class _Vector(types.Array):
    """A contiguous array of one dimension, which a subkernel gets as two values instead of seven."""


@register_model(_Vector)
class _VectorModel(models.ArrayModel):
    def get_argument_type(self):
        fields = self.get_value_type().elements
        return fields[self.get_field_position("data")], fields[self.get_field_position("nitems")]

    def as_argument(self, builder, value):
        return self.get(builder, value, "data"), self.get(builder, value, "nitems")

    def from_argument(self, builder, value):
        data, count = value
        step = count.type(cpu_target.target_context.get_abi_sizeof(data.type.pointee))
        array = self.get_value_type()(None)
        for name, field in {"data": data, "nitems": count, "itemsize": step}.items():
            array = self.set(builder, array, field, name)
        for name, field in {"shape": count, "strides": step}.items():
            array = builder.insert_value(array, field, [self.get_field_position(name), 0])
        return array


def _passed(kind):
    """The type that an argument has inside a subkernel. Both have the same layout."""
    if isinstance(kind, types.NamedTuple | types.NamedUniTuple):
        return types.BaseTuple.from_types([_passed(field) for field in kind], kind.instance_class)
    if isinstance(kind, types.Array) and kind == types.Array(kind.dtype, 1, "C"):
        return _Vector(kind.dtype, 1, "C", name=f"vector({kind.dtype})")
    return types.unliteral(kind)


class _Part(JITCodeLibrary):
    """A subkernel's code as it was written down."""

    def _optimize_functions(self, ll_module):
        pass

    def _optimize_final_module(self):
        pass

    def _finalize_final_module(self):
        self._finalized = True


class _Whole(JITCodeLibrary):
    """A kernel's code. LLVM may inline a private function, or drop the arguments that it does not use."""

    def _optimize_functions(self, ll_module):
        pass

    def _optimize_final_module(self):
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        passes, builder = self.codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class KernelCompiler(compiler.Compiler):
    def define_pipelines(self):
        self.state.library = _Whole(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        self.state.library.enable_object_caching()
        return super().define_pipelines()


def make_linkable(function: Callable[..., Any]) -> None:
    """Lets kernels call the function."""

    @functools.cache
    def compiled(*kinds):
        flags: Any = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model = False, "numpy"
        target = cpu_target.target_context
        part = _Part(target.codegen(), function.__qualname__)
        return compiler.compile_extra(
            cpu_target.typing_context, target, function, kinds, None, flags, {}, part
        )

    @type_callable(function)
    def _type(_context):
        def result_type(*kinds):
            return compiled(*map(_passed, kinds)).signature.return_type

        result_type.pysig = inspect.signature(function)  # type: ignore[attr-defined]
        return result_type

    @lower_builtin(function, types.VarArg(types.Any))
    def _call(context, builder, signature, values):
        callee = compiled(*map(_passed, signature.args))
        context.add_linking_libs([callee.library])
        return context.call_internal(builder, callee.fndesc, callee.signature, values)
