//! What LaTeX's commands mean in a rule.

/// A command's meaning.
#[derive(Clone)]
pub(super) enum Command {
    Text(String),
    /// Its argument stands as it is.
    Font,
    /// Its argument is one terminal.
    Typewriter,
    /// Its argument gets this combining mark.
    Accent(char),
    /// It means nothing here, and nor do this many arguments.
    Ignored(usize),
    /// A space, of the width that follows it.
    Gap,
    Begin,
    End,
    Define,
}

const ARROWS: &str = "to rightarrow longrightarrow xrightarrow textrightarrow mapsto longmapsto ra \
    rarr produces Coloneqq";
const BARS: &str = "mid vert textbar alt lvert rvert";
const FONTS: &str = "text textrm textit textbf textsf textsc textsl textnormal emph mathrm mathit \
    mathbf mathsf mathcal mathbb mathnormal boldsymbol bm mbox hbox operatorname underline \
    ensuremath mathscr mathfrak textup textmd pmb mathord mathrel mathbin mathop boxed fbox";
const TYPEWRITERS: &str = "texttt mathtt lit";
const SWITCHES: &str = "rm it bf sf tt sc em cal itshape bfseries ttfamily slshape displaystyle \
    textstyle small large Large footnotesize centering noindent nonumber notag hline allowbreak \
    big Big bigg Bigg bigl bigr Bigl Bigr bigm middle left right maketitle medskip bigskip \
    smallskip hfill scriptstyle normalfont rmfamily sffamily upshape normalsize pause newpage toprule midrule bottomrule limits";
const WITH_ARGUMENT: &str = "label tag hspace vspace phantom hphantom color textcolor \
    documentclass usepackage setlength intertext overset stackrel underset section subsection \
    subsubsection paragraph frametitle caption footnote";
/// Pairs of a name and what it prints.
const SIGNS: &str = "Rightarrow ⇒ Longrightarrow ⇒ implies ⇒ coloneqq := varepsilon ε epsilon ε \
    eps ε textepsilon ε upepsilon ε upvarepsilon ε emptystring ε emptyword ε square □ Box □ \
    emptyset ∅ varnothing ∅ langle < rangle > lt < gt > textless < textgreater > \
    lbrace { rbrace } lbrack [ rbrack ] lparen ( rparen ) ldots … dots … cdots … dotsc … prime ' \
    ast * star * times × cdot · div ÷ pm ± circ ∘ cup ∪ cap ∩ land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ \
    lnot ¬ oplus ⊕ otimes ⊗ leq ≤ le ≤ geq ≥ ge ≥ neq ≠ ne ≠ equiv ≡ sim ∼ in ∈ top ⊤ bot ⊥ \
    forall ∀ exists ∃ vdash ⊢ dashv ⊣ leftarrow ← gets ← leftrightarrow ↔ uparrow ↑ sharp # \
    colon : backslash \\ textbackslash \\ textasciitilde ~ textasciicircum ^ textunderscore _ \
    alpha α beta β gamma γ delta δ zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ \
    pi π rho ρ sigma σ varsigma ς tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ \
    Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω";

pub(super) fn is_arrow(name: &str) -> bool {
    is_in(ARROWS, name)
}

pub(super) fn is_bar(name: &str) -> bool {
    is_in(BARS, name)
}

pub(super) fn is_typewriter(name: &str) -> bool {
    is_in(TYPEWRITERS, name)
}

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

/// The meaning of a backslash and `name`, which is a word or one other character.
pub(super) fn meaning(name: &str) -> Option<Command> {
    let text = |text: &str| Command::Text(text.to_owned());
    Some(match name {
        "begin" => Command::Begin,
        "end" => Command::End,
        "newcommand" | "renewcommand" | "providecommand" | "def" => Command::Define,
        "\\" | "newline" | "linebreak" | "cr" | "par" | "item" => text("\n"),
        "," | ";" | ":" | ">" | " " | "\n" | "enspace" | "enskip" | "thinspace" | "medspace"
        | "thickspace" | "space" => text(" "),
        // A wide gap may lie between two rules.
        "quad" | "qquad" => text("  "),
        "kern" | "mkern" | "hskip" | "mskip" => Command::Gap,
        "!" | "/" | "-" | "negthinspace" => text(""),
        "{" | "}" | "$" | "#" | "%" | "&" | "_" => text(name),
        "bar" | "overline" => Command::Accent('\u{304}'),
        "hat" | "widehat" => Command::Accent('\u{302}'),
        "tilde" | "widetilde" => Command::Accent('\u{303}'),
        _ if is_arrow(name) => text("→"),
        _ if is_bar(name) => text("|"),
        _ if is_typewriter(name) => Command::Typewriter,
        _ if is_in(FONTS, name) => Command::Font,
        _ if is_in(SWITCHES, name) => Command::Ignored(0),
        _ if is_in(WITH_ARGUMENT, name) => Command::Ignored(1),
        _ => {
            let mut signs = SIGNS.split(' ');
            let mut pairs = std::iter::from_fn(|| signs.next().zip(signs.next()));
            text(pairs.find(|&(known, _)| known == name)?.1)
        }
    })
}

/// The ASCII letter or digit that a character of Unicode's mathematical alphabets shows. They come
/// with text that is copied from a typeset page.
pub(super) fn plain_letter(c: char) -> Option<char> {
    let nth = |first: u8, index: u32| char::from(first + index as u8);
    match u32::from(c) {
        code @ 0x1d400..=0x1d6a3 => Some(match (code - 0x1d400) % 52 {
            index @ ..26 => nth(b'A', index),
            index => nth(b'a', index - 26),
        }),
        code @ 0x1d7ce..=0x1d7ff => Some(nth(b'0', (code - 0x1d7ce) % 10)),
        0x210e => Some('h'),
        _ => None,
    }
}
