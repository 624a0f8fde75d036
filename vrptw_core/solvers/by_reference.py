"""Lets kernels share a named tuple of arrays through one pointer.

Numba passes a tuple as all the fields of all its arrays: hundreds of words for each call, which
make calls slow, and take minutes to compile away where kernels are inlined.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr_generic, models, register_model

T = TypeVar("T")


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target


register_model(_Reference)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.target.types[reference.target.fields.index(name)]


def _load_constant(builder: Any, pointer: Any) -> Any:
    """Loads a value word by word, each marked as constant, so that loops need not read it again."""
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(pointer)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = ir.Constant(kind, ir.Undefined)
    for index in range(len(kind.elements)):
        part = _load_constant(builder, cgutils.gep_inbounds(builder, pointer, 0, index))
        value = builder.insert_value(value, part, index)
    return value


@lower_getattr_generic(_Reference)
def _field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    whole = builder.bitcast(pointer, context.get_value_type(reference.target).as_pointer())
    index = reference.target.fields.index(name)
    return _load_constant(builder, cgutils.gep_inbounds(builder, whole, 0, index))


def _refer(_: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = cgutils.voidptr_t
        copy = builder.bitcast(cgutils.alloca_once_value(builder, arguments[0]), pointer)
        # An empty instruction that the optimiser cannot analyse keeps all reads after this write.
        return builder.asm(ir.FunctionType(pointer, [pointer]), "", "=r,0,~{memory}", [copy], True)

    return _Reference(target)(target), generate


if TYPE_CHECKING:

    def by_reference(arrays: T) -> T:
        """A reference with the same fields. Call it in an entry; it is valid until that returns."""

else:
    by_reference = intrinsic(_refer)
