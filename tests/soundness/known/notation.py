"""The generators' formulas as mpmath numbers, SymPy objects and LaTeX.

They are written in the part of the claim language that Python can parse, so that none of this passes
through symcovert's own parser or printers. Every literal in them is a whole number.
"""

import ast
import re

import mpmath

mp = mpmath.mp.clone()
mp.dps = 150

BINDERS = ("Integral", "Sum", "Product", "Limit")


def tree_of(text):
    return ast.parse(text.replace("^", "**"), mode="eval").body


def text_of(tree):
    return ast.unparse(tree).replace(" ** ", "^")


def put(template, **parts):
    """The template with each named symbol replaced by a formula, all at once."""
    return re.sub(rf"\b({'|'.join(parts)})\b", lambda found: f"({parts[found[0]]})", template)


def wrap_literals(text, wrapper):
    return re.sub(r"\b\d+\b", rf"{wrapper}(\g<0>)", text.replace("^", "**"))


def terms(f, first, last):
    return (f(mp.mpf(k)) for k in range(int(first), int(last) + 1))


SAME_NAME = "exp log sqrt sin cos tan asin acos atan sinh cosh tanh asinh erf erfc floor gamma factorial"
SAME_NAME += " binomial besseli besselj expint pi mpf"
MPMATH = {name: getattr(mp, name) for name in SAME_NAME.split()} | {
    "oo": mp.inf,
    "E": mp.e,
    "EulerGamma": mp.euler,
    "Abs": abs,
    "Min": min,
    "Max": max,
    "ceiling": mp.ceil,
    "Q": lambda x: mp.ncdf(-x),
    "LambertW": mp.lambertw,
    "polygamma": lambda n, x: mp.psi(int(n), x),
    "Sum": lambda f, *ends: mp.fsum(terms(f, *ends)),
    "Product": lambda f, *ends: mp.fprod(terms(f, *ends)),
}


class BodiesAsFunctions(ast.NodeTransformer):
    def visit_Call(self, node):
        self.generic_visit(node)
        if node.func.id in ("Sum", "Product"):
            body, (variable, *ends) = node.args[0], node.args[1].elts
            node.args = [tree_of(f"lambda {variable.id}: {ast.unparse(body)}"), *ends]
        return node


def function(text, *names):
    """A formula as an mpmath function of these symbols. It may hold finite sums and products."""
    source = ast.unparse(BodiesAsFunctions().visit(tree_of(wrap_literals(text, "mpf"))))
    return eval(f"lambda {', '.join(names)}: {source}", dict(MPMATH))


def number(text):
    return function(str(text))()


def sympy_source(tree):
    """What a SymPy user would type for this relation. SymPy simplifies its sides as it builds them."""
    left, right = (wrap_literals(ast.unparse(side), "S") for side in (tree.left, *tree.comparators))
    kind = {"NotEq": "Ne", "LtE": "Le", "GtE": "Ge"}.get(name := type(tree.ops[0]).__name__, name)
    return f"{kind}({left}, {right}, evaluate=False)"


def build_sympy(source):
    import sympy

    from symcovert import Q

    names = {name: sympy.Symbol(name, real=True) for name in "acfmtxy"}
    names |= {name: sympy.Symbol(name, integer=True) for name in "jk"}
    return eval(source, {**vars(sympy), **names, "Q": Q})


SIGNS = {"Add": "+", "Sub": "-", "Mult": r"\cdot", "Eq": "=", "NotEq": r"\neq"}
SIGNS |= {"Lt": "<", "LtE": r"\le", "Gt": ">", "GtE": r"\ge"}
CONSTANTS = {"pi": r"\pi", "oo": r"\infty", "E": "e", "EulerGamma": r"\left(-\psi(1)\right)"}
COMMANDS = {name: f"\\{name}" for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")}
COMMANDS |= {"log": r"\ln", "Min": r"\min", "Max": r"\max", "Q": "Q", "LambertW": "W"}
COMMANDS |= {"asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan"}
COMMANDS |= {"gamma": r"\Gamma", "uppergamma": r"\Gamma", "lowergamma": r"\gamma"}
LAYOUTS = {
    "sqrt": r"\sqrt{#0}",
    "Abs": r"\left|#0\right|",
    "floor": r"\left\lfloor #0\right\rfloor",
    "ceiling": r"\left\lceil #0\right\rceil",
    "factorial": r"\left(#0\right)!",
    "binomial": r"\binom{#0}{#1}",
    "besseli": r"I_{#0}\left(#1\right)",
    "besselj": r"J_{#0}\left(#1\right)",
    "expint": r"E_{#0}\left(#1\right)",
    "marcumq": r"Q_{#0}\left(#1, #2\right)",
    "polygamma": r"\psi^{(#0)}\left(#1\right)",
    "Integral": r"\int_{#2}^{#3} \left(#0\right) \, d#1",
    "Sum": r"\sum_{#1=#2}^{#3} \left(#0\right)",
    "Product": r"\prod_{#1=#2}^{#3} \left(#0\right)",
    "Limit": r"\lim_{#1 \to #2} \left(#0\right)",
}


def latex(tree):
    match tree:
        case ast.Constant(value):
            return str(value)
        case ast.Name(name):
            return CONSTANTS.get(name, name)
        case ast.UnaryOp(ast.USub(), operand):
            return f"-{bracketed(operand)}"
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{latex(left)}}}{{{latex(right)}}}"
        case ast.BinOp(left, ast.Pow(), right):
            return f"{bracketed(left)}^{{{latex(right)}}}"
        case ast.BinOp(left, sign, right):
            return f"{bracketed(left)} {SIGNS[type(sign).__name__]} {bracketed(right)}"
        case ast.Compare(left, [sign], [right]):
            return f"{latex(left)} {SIGNS[type(sign).__name__]} {latex(right)}"
    name = tree.func.id
    args = [latex(part) for arg in tree.args for part in getattr(arg, "elts", [arg])]
    if name in LAYOUTS:
        return re.sub(r"#(\d)", lambda slot: args[int(slot[1])], LAYOUTS[name])
    command = COMMANDS.get(name, rf"\operatorname{{{name}}}")
    return rf"{command}\left({', '.join(args)}\right)"


def bracketed(tree):
    return latex(tree) if isinstance(tree, ast.Constant | ast.Name) else rf"\left({latex(tree)}\right)"
