import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.ParserInterpreter;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/**
 * ANTLR's answers. Each line of the input is a grammar's file, its start, and a text in hexadecimal,
 * with tabs between them. Each line of the output is the tree, "rejected" or "bad grammar".
 */
public final class Oracle extends BaseErrorListener {
    private boolean isRejected;
    private Grammar lexer;
    private Grammar parser;

    @Override
    public void syntaxError(
            Recognizer<?, ?> source, Object symbol, int line, int column, String message,
            RecognitionException cause) {
        isRejected = true;
    }

    private void load(Path file) throws Exception {
        Tool tool = new Tool(new String[] {"-lib", file.getParent().toString()});
        tool.removeListeners();
        Path lexerFile = Path.of(file.toString().replace("Parser.g4", "Lexer.g4"));
        lexer = tool.loadGrammar(lexerFile.toString());
        parser = lexerFile.equals(file) ? lexer : new Grammar(
                Files.readString(file).replaceAll("tokenVocab\\s*=\\s*\\w+\\s*;", ""),
                (LexerGrammar) lexer);
        if (tool.getNumErrors() > 0) {
            parser = null;
        }
    }

    private String answer(String start, String text) {
        if (parser == null) {
            return "bad grammar";
        }
        isRejected = false;
        Lexer tokens = lexer.createLexerInterpreter(CharStreams.fromString(text));
        ParserInterpreter rules = parser.createParserInterpreter(new CommonTokenStream(tokens));
        for (Recognizer<?, ?> recognizer : new Recognizer<?, ?>[] {tokens, rules}) {
            recognizer.removeErrorListeners();
            recognizer.addErrorListener(this);
        }
        StringBuilder shown = new StringBuilder();
        show(rules.parse(parser.getRule(start).index), shown);
        return isRejected ? "rejected" : shown.toString().substring(1).replace("\n", "\\n");
    }

    private void show(ParseTree tree, StringBuilder shown) {
        if (tree instanceof RuleContext rule) {
            shown.append(" (").append(parser.getRule(rule.getRuleIndex()).name);
            for (int index = 0; index < tree.getChildCount(); index++) {
                show(tree.getChild(index), shown);
            }
            shown.append(")");
        } else if (((Token) tree.getPayload()).getType() != Token.EOF) {
            shown.append(" ").append(tree.getText());
        }
    }

    public static void main(String[] arguments) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        PrintStream output = new PrintStream(System.out, false, StandardCharsets.UTF_8);
        Oracle oracle = new Oracle();
        String loaded = "";
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] fields = line.split("\t", -1);
            if (!fields[0].equals(loaded)) {
                loaded = fields[0];
                oracle.load(Path.of(loaded));
            }
            String text = new String(HexFormat.of().parseHex(fields[2]), StandardCharsets.UTF_8);
            output.print(oracle.answer(fields[1], text) + "\n");
        }
        output.flush();
    }
}
