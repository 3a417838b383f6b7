"""Asks llama.cpp about GBNF grammars.

Reads a JSON list of {"grammar", "inputs"}. Prints, for each, null if llama.cpp refuses the
grammar, or else its verdict on each input. llama.cpp's public interface needs a model to match
text, so this calls the functions under it, by their C++ names.
"""

import ctypes
import json
import shutil
import sys
from collections.abc import Callable
from ctypes import POINTER, c_bool, c_char_p, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any


class Vector(ctypes.Structure):
    """A std::vector."""

    _fields_ = (("begin", c_void_p), ("end", c_void_p), ("capacity", c_void_p))


def library() -> ctypes.CDLL:
    program = shutil.which("llama-cli")
    if program is None:
        sys.exit("llama-cli is not on the PATH")
    return ctypes.CDLL(str(Path(program).resolve().parents[1] / "lib" / "libllama.so"))


LIBRARY = library()


def function(name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    return ctypes.CFUNCTYPE(result, *arguments)((name, LIBRARY))


load = function(
    "_Z23llama_grammar_init_implPK11llama_vocabPKcS3_bPS3_mPKim",
    c_void_p,
    *(c_void_p, c_char_p, c_char_p, c_bool, c_void_p, c_size_t, c_void_p, c_size_t),
)
advance = function("_Z20llama_grammar_acceptP13llama_grammarj", None, c_void_p, c_uint32)
stacks_of = function("_Z24llama_grammar_get_stacksP13llama_grammar", POINTER(Vector), c_void_p)
free = function("_Z23llama_grammar_free_implP13llama_grammar", None, c_void_p)


def accepts(grammar: str, text: str) -> bool | None:
    matcher = load(None, grammar.encode(), b"root", False, None, 0, None, 0)
    if matcher is None:
        return None
    for character in text:
        advance(matcher, ord(character))
    stacks = stacks_of(matcher).contents
    places = range(stacks.begin or 0, stacks.end or 0, ctypes.sizeof(Vector))
    is_complete = any(stack.begin == stack.end for stack in map(Vector.from_address, places))
    free(matcher)
    return is_complete


def verdicts(grammar: str, inputs: list[str]) -> list[bool | None] | None:
    if accepts(grammar, "") is None:
        return None
    return [accepts(grammar, text) for text in inputs]


if __name__ == "__main__" and sys.argv[1:] != ["--probe"]:
    print(json.dumps([verdicts(**case) for case in json.load(sys.stdin)]))
