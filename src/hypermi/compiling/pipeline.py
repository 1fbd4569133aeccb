"""Numba's compiler, changed through its private parts so that kernels compile sooner and run faster.

Importing this module fails if Numba lacks one of those parts, and Numba's own pipeline is used instead.
"""

import gc
from collections import Counter
from types import CodeType
from typing import Any, ClassVar

from llvmlite import binding
from numba import config, types
from numba.core import analysis, ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.cpu import CPUContext, CPUTargetOptions
from numba.core.dispatcher import Dispatcher
from numba.core.lowering import Lower
from numba.core.typed_passes import NativeLowering, NopythonRewrites, NopythonTypeInference
from numba.core.untyped_passes import InlineClosureLikes
from numba.np.arrayobj import load_item, store_item

_WRAPPER = "_ZN7cpython"  # how the names begin of the functions that Python calls

_NEEDED = {
    binding: "create_pass_builder create_pipeline_tuning_options",
    CPUContext: "get_executable",
    CPUTargetOptions: "_nrt no_cfunc_wrapper no_cpython_wrapper",
    Dispatcher: "get_call_template",
    JITCodeLibrary: "add_ir_module _optimize_functions _optimize_final_module _finalize_final_module",
    Lower: "pre_lower storevar loadvar delvar lower_getitem lower_setitem",
    NativeLowering: "lowering_class",
}
for _owner, _names in _NEEDED.items():
    for _name in _names.split():
        getattr(_owner, _name)


class _Lower(Lower):
    """Gives LLVM less to tidy up, as kernels count no references and never index from the end."""

    def pre_lower(self) -> None:
        super().pre_lower()
        # Most loops run over a few members or clusters, where unrolling costs time to compile and to run.
        self.function.attributes.add("optsize")
        self._values: dict[str, Any] = dict.fromkeys(_assigned_once(self.blocks))

    def storevar(self, value: Any, name: str, **options: Any) -> None:
        if name in self._values:
            self._values[name] = value
        else:
            super().storevar(value, name, **options)

    def loadvar(self, name: str) -> Any:
        return self._values[name] if name in self._values else super().loadvar(name)

    def delvar(self, name: str) -> None:
        """There is no reference to give up."""

    def lower_getitem(self, result_type: Any, expression: Any, array: Any, index: Any, signature: Any) -> Any:
        if (address := self._address(array, index)) is None:
            return super().lower_getitem(result_type, expression, array, index, signature)
        item = load_item(self.context, self.builder, self.typeof(array.name), address)
        return self.context.cast(self.builder, item, signature.return_type, result_type)

    def lower_setitem(self, array: Any, index: Any, value: Any, signature: Any) -> Any:
        if (address := self._address(array, index)) is None:
            return super().lower_setitem(array, index, value, signature)
        kind = self.typeof(array.name)
        return store_item(self.context, self.builder, kind, self._as(value, kind.dtype), address)

    def _address(self, array: Any, index: Any) -> Any:
        """Where one element of a contiguous array is; None for any other kind of indexing."""
        kind, index_kind, builder = self.typeof(array.name), self.typeof(index.name), self.builder
        kinds = list(index_kind) if isinstance(index_kind, types.BaseTuple) else [index_kind]
        is_whole = all(isinstance(each, types.Integer) for each in kinds)
        if not (
            is_whole and type(kind) is types.Array and kind.layout == "C" and kind.ndim == len(kinds) > 0
        ):
            return None
        model, fields = self.context.data_model_manager[kind], self.loadvar(array.name)
        places = [self.loadvar(index.name)]
        if isinstance(index_kind, types.BaseTuple):
            places = [builder.extract_value(places[0], axis) for axis in range(kind.ndim)]
        offset, *others = (
            self.context.cast(builder, *each, types.intp) for each in zip(places, kinds, strict=True)
        )
        for axis, place in enumerate(others, start=1):
            length = builder.extract_value(model.get(builder, fields, "shape"), axis)
            offset = builder.add(builder.mul(offset, length), place)
        return builder.gep(model.get(builder, fields, "data"), [offset])

    def _as(self, variable: Any, kind: Any) -> Any:
        return self.context.cast(self.builder, self.loadvar(variable.name), self.typeof(variable.name), kind)


def _assigned_once(blocks: dict[int, Any]) -> set[str]:
    """The variables that need no place in memory: their one assignment comes before every use."""
    assigned = [(each.target.name, label) for label in blocks for each in blocks[label].find_insts(ir.Assign)]
    counts = Counter(name for name, _ in assigned)
    homes = {name: label for name, label in assigned if counts[name] == 1}
    dominators = analysis.compute_cfg_from_blocks(blocks).dominators()
    for label, names in analysis.compute_use_defs(blocks).usemap.items():
        for name in names & homes.keys():
            if homes[name] >= label or homes[name] not in dominators.get(label, ()):
                del homes[name]
    return set(homes)


class _KernelLibrary(JITCodeLibrary):
    """Optimised once, as a whole. Numba's earlier rounds serve to remove reference counts."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._final_module.data_layout

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            # It only unpacks the arguments, but for tuples of many arrays it is longer than most kernels.
            if function.blocks and function.name.startswith(_WRAPPER):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        tuning = binding.create_pipeline_tuning_options(speed_level=int(config.OPT))
        tuning.loop_vectorization, tuning.slp_vectorization = config.LOOP_VECTORIZE, config.SLP_VECTORIZE
        builder = binding.create_pass_builder(self.codegen._tm, tuning)
        builder.getModulePassManager().run(self._final_module, builder)


class _InnerLibrary(_KernelLibrary):
    """Code that is only ever inlined. It is optimised there, and needs no machine code of its own."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(NativeLowering):
    _name = "hypermi_lowering"
    lowering_class = _Lower

    def run_pass(self, state: Any) -> Any:
        context, is_inner = state.targetctx, state.flags.no_cpython_wrapper
        kind = _InnerLibrary if is_inner else _KernelLibrary
        state.library = kind(context.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        if is_inner:
            state.targetctx = context.subtarget(get_executable=_never_called)
        return super().run_pass(state)


def _never_called(*_: Any) -> Any:
    """In place of an entry point, by which Numba looks up an inner function: any new built-in method.

    This one raises a TypeError if Python calls the function after all.
    """
    return object().__format__


class _Signatures:
    """A typing context that remembers what operators and built-in functions give for each argument type."""

    _known: ClassVar[dict[Any, Any]] = {}

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords:
            return self._context.resolve_function_type(function, arguments, keywords)
        key = function, *arguments
        if self._known.get(key) is None:
            self._known[key] = self._context.resolve_function_type(function, arguments, keywords)
        return self._known[key]


@register_pass(mutates_CFG=True, analysis_only=False)
class _Typing(NopythonTypeInference):
    _name = "hypermi_typing"

    def run_pass(self, state: Any) -> Any:
        context, state.typingctx = state.typingctx, _Signatures(state.typingctx)
        try:
            return super().run_pass(state)
        finally:
            state.typingctx = context


class _Pipeline(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        ours = {NativeLowering: _Lowering, NopythonTypeInference: _Typing}
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        needless = {NopythonRewrites}  # it fuses expressions of whole arrays
        if not any(isinstance(each, CodeType) for each in self.state.func_id.code.co_consts):
            needless.add(InlineClosureLikes)
        passes.passes = [(ours.get(each, each), text) for each, text in passes.passes if each not in needless]
        passes.finalize()
        return [passes]

    def compile_extra(self, function: Any) -> Any:
        """Compiling makes many objects that live on, which the collector would visit again and again."""
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()


OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "pipeline_class": _Pipeline}


def inlined_only(compile_with: Any) -> Any:
    """The dispatcher of an inner function, from a function that takes further options."""
    dispatcher = compile_with(no_cpython_wrapper=True)
    typed = dispatcher.get_call_template
    # Else each constant argument would compile a copy of its own.
    dispatcher.get_call_template = lambda args, keywords: typed([types.unliteral(a) for a in args], keywords)
    return dispatcher
