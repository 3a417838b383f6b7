"""The Python peers: peers.py TASK FILE...

A task imports its library and prepares what it can, then returns the work to be timed. That
gives the answer, or a check that gives it once the clock has stopped. The output is `ready`, then
the answer, the seconds and any further figures.
"""

import gc
import math
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import ModuleType
from typing import Any

Work = Callable[[], object]

figures: dict[str, int] = {}
kept: list[object] = []  # Results, so that freeing them is not timed.


def read_rules(path: str) -> tuple[int, int, list[tuple[int, list[int]]]]:
    """The number of tokens, the start and the (head, body) pairs of a file of numbered rules."""
    text = Path(path).read_text()
    header, *lines = ([int(n) for n in line.split()] for line in text.splitlines())
    return header[0], header[2], [(line[0], line[1:]) for line in lines]


def verdict(accepted: bool) -> str:
    return "accepted" if accepted else "rejected"


def lark_earley(rules_path: str, tokens_path: str) -> Work:
    import lark

    tokens, start, rules = read_rules(rules_path)

    def letter(token: int) -> str:
        return chr(0x100 + token)

    bodies: dict[int, list[str]] = {}
    for head, body in rules:
        spelled = (f'"{letter(s)}"' if s < tokens else f"n{s}" for s in body)
        bodies.setdefault(head, []).append(" ".join(spelled))
    grammar = "\n".join(f"n{head}: {' | '.join(each)}" for head, each in bodies.items())
    parser = lark.Lark(grammar, start=f"n{start}", lexer="basic", ambiguity="forest")
    text = "".join(map(letter, Path(tokens_path).read_bytes()))

    def work() -> object:
        try:
            kept.append(parser.parse(text))
        except lark.UnexpectedInput:
            return verdict(False)
        return verdict(True)

    return work


def no_time_limit(module: ModuleType) -> dict[str, None]:
    """Recent versions of NLTK give up after a few seconds. The harness has a limit of its own."""
    return {"max_time": None} if hasattr(module, "DEFAULT_MAX_TIME") else {}


def nltk_parser(grammar: Any) -> Any:
    import nltk

    # The left-corner parser is the fastest, but takes no empty rules.
    kind = nltk.LeftCornerChartParser if grammar.is_nonempty() else nltk.EarleyChartParser
    return kind(grammar, **no_time_limit(nltk.parse.chart))


def nltk_accepts(parser: Any, words: list[str]) -> bool:
    """Fills the chart and lists no tree."""
    try:
        chart = parser.chart_parse(words)
    except ValueError:  # An unknown word.
        return False
    start = parser.grammar().start()
    return any(True for _ in chart.select(start=0, end=len(words), lhs=start, is_complete=True))


def nltk_chart(rules_path: str, tokens_path: str) -> Work:
    import nltk

    tokens, start, rules = read_rules(rules_path)

    def symbol(s: int) -> object:
        return str(s) if s < tokens else nltk.Nonterminal(f"n{s}")

    productions = [nltk.Production(symbol(head), map(symbol, body)) for head, body in rules]
    parser = nltk_parser(nltk.CFG(symbol(start), productions))
    words = [str(token) for token in Path(tokens_path).read_bytes()]
    return lambda: verdict(nltk_accepts(parser, words))


def nltk_sentences(grammar_path: str, sentences_path: str) -> Work:
    """Loading is timed too. The answer has a 1 or a 0 for each line."""
    import nltk

    def work() -> object:
        parser = nltk_parser(nltk.CFG.fromstring(Path(grammar_path).read_text("latin-1")))
        lines = Path(sentences_path).read_text().splitlines()
        return "".join(str(int(nltk_accepts(parser, line.split()))) for line in lines)

    return work


def nltk_viterbi(grammar_path: str, sentences_path: str) -> Work:
    """Loading is timed too. The answer is the log probability of each line's best tree."""
    import nltk

    def work() -> str:
        grammar = nltk.PCFG.fromstring(Path(grammar_path).read_text())
        parser = nltk.ViterbiParser(grammar, **no_time_limit(nltk.parse.viterbi))
        lines = Path(sentences_path).read_text().splitlines()
        trees = (next(parser.parse(line.split())) for line in lines)
        return ",".join(f"{math.log(tree.prob()):.5f}" for tree in trees)

    return work


def nltk_load(grammar_path: str) -> Work:
    """The answer is the number of rules."""
    import nltk

    text = Path(grammar_path).read_text()
    return lambda: len(nltk.CFG.fromstring(text).productions())


def pyformlang_grammar(rules_path: str) -> Any:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    tokens, start, rules = read_rules(rules_path)

    def symbol(s: int) -> Any:
        return Terminal(f"t{s}") if s < tokens else Variable(f"N{s}")

    productions = {Production(symbol(head), [symbol(s) for s in body]) for head, body in rules}
    return CFG(start_symbol=symbol(start), productions=productions)


def pyformlang_cyk(rules_path: str, tokens_path: str) -> Work:
    grammar = pyformlang_grammar(rules_path)
    grammar.to_normal_form()  # It keeps the result.
    words = [f"t{token}" for token in Path(tokens_path).read_bytes()]
    return lambda: verdict(grammar.contains(words))


def pyformlang_cnf(rules_path: str) -> Work:
    grammar = pyformlang_grammar(rules_path)

    def work() -> object:
        result = grammar.to_normal_form()
        figures["rules"] = len(result.productions)
        return lambda: "cnf" if result.is_normal_form() else "not-cnf"

    return work


TASKS: dict[str, Callable[..., Work]] = {
    "lark": lark_earley,
    "nltk": nltk_chart,
    "nltk-load": nltk_load,
    "nltk-sentences": nltk_sentences,
    "nltk-viterbi": nltk_viterbi,
    "pyformlang": pyformlang_cyk,
    "pyformlang-cnf": pyformlang_cnf,
}


def main() -> None:
    work = TASKS[sys.argv[1]](*sys.argv[2:])
    gc.disable()  # Charts are many small objects that all stay alive.
    print("ready", flush=True)
    start = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - start
    answer = answer() if callable(answer) else answer
    print(answer, seconds, *(f"{name}={value}" for name, value in figures.items()), flush=True)


if __name__ == "__main__":
    sys.setrecursionlimit(1_000_000)
    threading.stack_size(1 << 29)
    ThreadPoolExecutor().submit(main).result()
