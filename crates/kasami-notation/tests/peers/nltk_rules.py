"""Prints the rules that NLTK reads from each grammar of a JSON list.

A grammar becomes its start and its rules, a rule its head, body and probability, and a symbol
{"name": ...} or {"text": ...}.
"""

import json
import sys
from typing import Any

import nltk


def symbol(item: Any) -> dict[str, str]:
    return {"text": item} if isinstance(item, str) else {"name": item.symbol()}


def read(grammar: str, is_weighted: bool) -> dict[str, Any]:
    loaded = (nltk.PCFG if is_weighted else nltk.CFG).fromstring(grammar)
    rules = [
        {
            "head": rule.lhs().symbol(),
            "body": [symbol(item) for item in rule.rhs()],
            "weight": rule.prob() if is_weighted else None,
        }
        for rule in loaded.productions()
    ]
    return {"start": loaded.start().symbol(), "rules": rules}


if __name__ == "__main__" and sys.argv[1:] != ["--probe"]:
    print(json.dumps([read(**case) for case in json.load(sys.stdin)]))
