import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.antlr.runtime.RecognitionException;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/**
 * Prints how many errors ANTLR's interpreter reports with the default strategy, for each {@code
 * GRAMMAR START FILE} among the arguments. Input that it leaves without a word is one error.
 */
public final class Errors extends BaseErrorListener {
    private int count;

    private record Language(Grammar lexer, Grammar parser) {}

    @Override
    public void syntaxError(
            Recognizer<?, ?> source, Object symbol, int line, int column, String message,
            org.antlr.v4.runtime.RecognitionException cause) {
        count++;
    }

    private static Language load(Path path) throws java.io.IOException, RecognitionException {
        Tool tool = new Tool();
        tool.libDirectory = path.getParent().toString();
        String vocabulary = tool.parseGrammar(path.toString()).getOptionString("tokenVocab");
        if (vocabulary == null) {
            Grammar combined = tool.loadGrammar(path.toString());
            return new Language(combined, combined);
        }
        Grammar lexer = tool.loadGrammar(path.resolveSibling(vocabulary + ".g4").toString());
        return new Language(lexer, new Grammar(path.toString(), Files.readString(path), (LexerGrammar) lexer, null) {
            @Override
            public void importTokensFromTokensFile() {}
        });
    }

    private static int count(Language language, String start, String text) {
        Errors errors = new Errors();
        Lexer lexer = language.lexer().createLexerInterpreter(CharStreams.fromString(text));
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        ParserInterpreter parser = language.parser().createParserInterpreter(tokens);
        lexer.removeErrorListeners();
        lexer.addErrorListener(errors);
        parser.removeErrorListeners();
        parser.addErrorListener(errors);
        parser.parse(language.parser().getRule(start).index);
        return errors.count == 0 && tokens.LA(1) != Token.EOF ? 1 : errors.count;
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, Language> languages = new HashMap<>();
        for (int at = 0; at < arguments.length; at += 3) {
            if (!languages.containsKey(arguments[at])) {
                languages.put(arguments[at], load(Path.of(arguments[at])));
            }
            String text = Files.readString(Path.of(arguments[at + 2]));
            System.out.println(count(languages.get(arguments[at]), arguments[at + 1], text));
        }
    }
}
