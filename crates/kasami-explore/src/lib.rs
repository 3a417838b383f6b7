//! Lists, samples and compares the languages of grammars, and finds ambiguity.
