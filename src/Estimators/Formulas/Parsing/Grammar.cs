using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// R's arithmetic: ^ binds tighter than a sign and groups to the right. Comparisons and logic stand inside brackets.
/// </summary>
internal static class Grammar
{
    public const int MaxLength = 4000, MaxDepth = 100;

    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private static readonly Parser<Syntax> Whole = Build();

    public static Syntax Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new DefinitionException(
                $"the formula has {text.Length:N0} characters, past the limit of {MaxLength:N0}.");
        }

        text = string.Concat(text.Select(Plain));
        CheckNesting(text);
        var context = new ParseContext(new Scanner(text));
        try
        {
            var result = new ParseResult<Syntax>();
            bool parsed = Whole.Parse(context, ref result);
            context.SkipWhiteSpace();
            int stop = context.Scanner.Cursor.Offset;
            return !parsed || stop < text.Length ? throw Unexpected(text, stop, parsed)
                : result.Value.Depth > MaxDepth ? throw TooDeep(0)
                : result.Value;
        }
        catch (ParseException fault)
        {
            int stop = fault.Position.Offset;
            throw Unexpected(
                text, text.Length - text.AsSpan(stop).TrimStart().Length, fault.Message == nameof(CheckNesting));
        }
    }

    // Parlot reads this property by reflection, which a native build must be told.
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(SkipWhiteSpace<>))]
    private static Parser<Syntax> Build()
    {
        var sum = Deferred<Syntax>();
        var condition = Deferred<Syntax>();
        var negated = Deferred<Syntax>();
        var signed = Deferred<Syntax>();
        var close = Terms.Char(')').ElseError(nameof(CheckNesting));
        var operand = signed.ElseError("operand");

        Parser<Syntax> number = SkipWhiteSpace(Capture(Literals.Pattern(c => char.IsAsciiDigit(c) || c == '.')
            .And(ZeroOrOne(Capture(Literals.AnyOf("eE", 1, 1)
                .And(ZeroOrOne(Literals.AnyOf("+-", 1, 1)))
                .And(Literals.Pattern(char.IsAsciiDigit))))))).Then<Syntax>(ReadNumber);
        var name = SkipWhiteSpace(Capture(Literals.Pattern(c => char.IsLetter(c) || c == '_', 1, 1)
            .And(ZeroOrOne(
                Literals.Pattern(c => char.IsLetter(c) || char.IsAsciiDigit(c) || c is '_' or (>= '₀' and <= '₉'))))));

        var label = SkipWhiteSpace(Capture(name.And(ZeroOrOne(Literals.Pattern(c => char.IsLetter(c) || c == '.')))));
        var argument = OneOf(
            label.AndSkip(Terms.Char('=')).AndSkip(Not(Literals.Char('='))).And(condition.ElseError("operand"))
                .Then(p => Labelled(Spell(p.Item1), p.Item2)),
            condition);
        var call = name.AndSkip(Terms.Char('(')).And(Separated(Terms.Char(','), argument).ElseError("operand"))
            .AndSkip(close).Then<Syntax>(p => new Syntax.Application(Spell(p.Item1), p.Item2, p.Item1.Offset));
        var emptyCall = name.AndSkip(Terms.Char('(')).AndSkip(Terms.Char(')'))
            .Then<Syntax>(span => new Syntax.Application(Spell(span), [], span.Offset));
        var atom = OneOf(
            number,
            emptyCall,
            call,
            name.Then(ReadName),
            Terms.Char('(').SkipAnd(condition.ElseError("operand")).AndSkip(close));

        var caret = SkipWhiteSpace(Capture(OneOf(Literals.Text("^"), Literals.Text("**"))));
        var superscript = Capture(ZeroOrOne(Literals.AnyOf("⁻", 1, 1)).And(Literals.AnyOf(RaisedDigits)))
            .Then<(TextSpan, Syntax)>(span => (span, ReadSuperscript(span)));
        var power = Chain(Chain(atom, superscript, _ => "^"), caret.And(operand), _ => "^");
        signed.Parser = OneOf(
            Symbol("-").And(operand)
                .Then<Syntax>(p => new Syntax.Application(Syntax.Negation, [p.Item2], p.Item1.Offset)),
            Symbol("+").SkipAnd(operand),
            power);
        var product = Chain(signed, Symbol("*/").And(operand), symbol => symbol.ToString()!);
        sum.Parser = Chain(product, Symbol("+-").And(product.ElseError("operand")), symbol => symbol.ToString()!);
        var relation = SkipWhiteSpace(Capture(OneOf(
            Literals.Text("<="), Literals.Text(">="), Literals.Text("=="), Literals.Text("!="), Literals.Text("<"),
            Literals.Text(">"), Literals.Text("≤"), Literals.Text("≥"))));
        negated.Parser = OneOf(
            Symbol("!").And(negated.ElseError("operand"))
                .Then<Syntax>(p => new Syntax.Application("!", [p.Item2], p.Item1.Offset)),
            sum.And(ZeroOrMany(relation.And(sum.ElseError("operand")))).Then(p => Compare(p.Item1, p.Item2)));
        condition.Parser = Join(Join(negated, "&"), "|");
        return sum;

        static Parser<Syntax> Join(Parser<Syntax> part, string symbol) => Chain(
            part, SkipWhiteSpace(Literals.AnyOf(symbol, 1, 2)).And(part.ElseError("operand")), _ => symbol);
    }

    private static Parser<TextSpan> Symbol(string choices) => SkipWhiteSpace(Literals.AnyOf(choices, 1, 1));

    private static Parser<Syntax> Chain(
        Parser<Syntax> first, Parser<(TextSpan, Syntax)> link, Func<TextSpan, string> name) =>
        first.And(ZeroOrMany(link)).Then(p => p.Item2.Aggregate(
            p.Item1, (left, next) => new Syntax.Application(name(next.Item1), [left, next.Item2], next.Item1.Offset)));

    private static Syntax Compare(Syntax left, IReadOnlyList<(TextSpan Symbol, Syntax Right)> rest) => rest switch
    {
        [] => left,
        [var (symbol, right)] => new Syntax.Application(
            symbol.ToString() switch { "≤" => "<=", "≥" => ">=", var plain => plain! }, [left, right], symbol.Offset),
        _ => throw new DefinitionException("comparisons cannot be chained. Write a < x & x < b.")
        {
            Position = rest[1].Symbol.Offset,
        },
    };

    private static Syntax ReadName(TextSpan name) => Spell(name) switch
    {
        "TRUE" => new Syntax.Number(1, name.Offset),
        "FALSE" => new Syntax.Number(0, name.Offset),
        var text => new Syntax.Name(text, name.Offset),
    };

    /// <summary>T and F are free for the user's own names, except as the value of one of R's switches.</summary>
    private static Syntax Labelled(string label, Syntax value) =>
        (value is Syntax.Name { Text: "T" or "F" } flag && label is "lower" or "lower.tail" or "log" or "log.p"
            ? new Syntax.Number(flag.Text == "T" ? 1 : 0, flag.Position)
            : value) with
        { Label = label };

    private static string Spell(TextSpan name) => Names.Normalize(name.ToString()!);

    private static Syntax.Number ReadNumber(TextSpan digits) =>
        double.TryParse(digits.Span, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? new Syntax.Number(value, digits.Offset)
            : throw new DefinitionException($"'{digits}' is not a number.") { Position = digits.Offset };

    /// <summary>The exponent of x² or x⁻¹, as pasted from a paper.</summary>
    private static Syntax.Number ReadSuperscript(TextSpan raised)
    {
        double size = raised.ToString()!.TrimStart('⁻')
            .Aggregate(0.0, (value, digit) => (10 * value) + RaisedDigits.IndexOf(digit));
        return double.IsFinite(size)
            ? new Syntax.Number(raised.Span[0] == '⁻' ? -size : size, raised.Offset)
            : throw new DefinitionException("this power is not a finite number.") { Position = raised.Offset };
    }

    /// <summary>One character for one, so that positions hold in the typed text.</summary>
    private static char Plain(char c) => c switch
    {
        '−' or '–' => '-',
        '×' or '·' or '⋅' or '∗' => '*',
        '÷' => '/',
        '[' or '{' => '(',
        ']' or '}' => ')',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };

    /// <summary>Bounds the parser's recursion, which brackets, powers and runs of signs drive.</summary>
    private static void CheckNesting(string text)
    {
        var open = new Stack<int>();
        int powers = 0, signs = 0;
        for (int i = 0; i < text.Length; i++)
        {
            powers += text[i] == '^' || (text[i] == '*' && i > 0 && text[i - 1] == '*') ? 1 : 0;
            signs += text[i] is '-' or '+' && text.AsSpan(0, i).TrimEnd() is [.., '-' or '+'] ? 1 : 0;
            signs += text[i] == '!' ? 1 : 0;
            if (text[i] == '(')
            {
                open.Push(i);
            }
            else if (text[i] == ')' && !open.TryPop(out _))
            {
                throw new DefinitionException("this ')' closes nothing.") { Position = i };
            }

            if (Math.Max(open.Count, Math.Max(powers, signs)) > MaxDepth)
            {
                throw TooDeep(i);
            }
        }

        if (open.TryPop(out int unclosed))
        {
            throw new DefinitionException("this '(' is never closed.") { Position = unclosed };
        }
    }

    private static DefinitionException TooDeep(int position) =>
        new($"the formula is nested deeper than the limit of {MaxDepth}.") { Position = position };

    private static DefinitionException Unexpected(string text, int position, bool afterValue)
    {
        string found = StringInfo.GetNextTextElement(text, Math.Min(position, text.Length));
        string message = found == "" ? "the formula ends where a number, a name or '(' should follow."
            : !afterValue ? $"expected a number, a name or '(', but found '{found}'."
            : char.IsLetterOrDigit(text[position]) || text[position] == '('
                ? $"an operator is missing before '{found}'. Write a product with *, as in 2 * x."
            : text[position] is '<' or '>' ? $"unexpected '{found}' in the formula. A comparison stands in brackets, "
                + "as in ifelse(x < 1, a, b), or in the target P(a < b)."
            : text[position] == ',' ? "unexpected ','. In a formula the decimal mark is a point."
            : $"unexpected '{found}' in the formula.";
        return new DefinitionException(message) { Position = position };
    }
}
