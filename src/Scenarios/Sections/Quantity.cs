using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Estimators.Formulas;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A number, or a formula that gives one in each cell.</summary>
internal sealed partial class Quantity
{
    // 0.8 * 25 is 20 to the user, whatever its last bit. Up to the largest n, rounding stays below 1e-10.
    private const double WholeTolerance = 1e-9;

    private static readonly Dictionary<string, double> NoNames = [];

    private readonly double number;
    private readonly Formula? formula;

    public Quantity(Node node, double number)
    {
        Node = node;
        this.number = number;
    }

    private Quantity(Node node, Formula formula)
    {
        Node = node;
        this.formula = formula;
    }

    public Node Node { get; }

    public IReadOnlyList<string> Variables => formula?.Variables ?? [];

    /// <param name="whole">Whether a count is expected, which settles what 1,000 means.</param>
    public static Quantity Read(Node node, string what, bool whole = false)
    {
        ScalarNode scalar = node.AsScalar(what);
        if (SeveralNumbers().IsMatch(scalar.Text) && (whole || !scalar.Text.Contains(',')))
        {
            throw node.Error($"{scalar.Text.Quoted()} is ambiguous: it may be one number or several. "
                + "Write a list as [20, 100], and a number without a thousands mark.");
        }

        if (scalar.Text is ['.', 'n' or 'i', ..])
        {
            // YAML's own words for NaN and infinity, and R's for NA.
            return new Quantity(node, node.AsNumber(what));
        }

        if (whole && scalar.Text.EndsWith('%') && scalar.TryNumber() is double share)
        {
            throw node.Error($"{what} is a count. For a share of the units, write floor({share} * n).");
        }

        if (whole && NumberText.TryParse(scalar.Text, out _))
        {
            return new Quantity(node, (double)node.AsWhole(what, 0, Limits.Units));
        }

        return scalar.TryNumber() is double value
            ? new Quantity(node, value)
            : new Quantity(node, node.Interpret(() => Formula.Parse(scalar.Text)));
    }

    /// <summary>A number that may be written as arithmetic, such as 1/3.</summary>
    public static double ReadConstant(Node node, string what) => Read(node, what).Evaluate(what);

    public bool Calls(string function) => formula?.Calls(function) == true;

    /// <summary>With a number in place of each call of a function.</summary>
    public Quantity Replacing(string function, Func<Syntax.Application, double> value) =>
        formula is null ? this : new(Node, Node.Interpret(() => formula.Replacing(function, value)));

    public double Evaluate(string what, IReadOnlyDictionary<string, double>? scope = null)
    {
        if (formula is null)
        {
            return number;
        }

        string cause = WrittenByR.Cause(formula.Text);
        if (scope is null ? Variables.Count > 0 : cause is not "" && !scope.ContainsKey(formula.Text))
        {
            throw Node.Error($"{what} must be a number, but is {formula.Text.Quoted()}.{cause}");
        }

        double value = Node.Interpret(() => formula.Evaluate(scope ?? NoNames));
        return double.IsFinite(value) ? value : throw Node.Error($"{what} is not a finite number{Where(scope)}.");
    }

    public int EvaluateWhole(string what, IReadOnlyDictionary<string, double>? scope = null)
    {
        double value = Evaluate(what, scope);
        double nearest = Math.Round(value);
        if (Math.Abs(value - nearest) > WholeTolerance)
        {
            string advice = formula is null ? "" : " Round it with floor(...), ceiling(...) or round(...).";
            throw Node.Error($"{what} must be a whole number, but is {value:G10}{Where(scope)}.{advice}");
        }

        return Math.Abs(nearest) <= Limits.Units
            ? (int)nearest
            : throw Node.Error($"{what} is {nearest:G10}{Where(scope)}, which is past the limit of {Limits.Units:N0}.");
    }

    private string Where(IReadOnlyDictionary<string, double>? scope) => scope is null || Variables.Count == 0
        ? ""
        : " at "
            + Variables.Select(name => string.Create(CultureInfo.InvariantCulture, $"{name} = {scope[name]}")).Listed();

    // 50,100 and 10 20 30, but not 1,000 or 10 000, whose later groups could not stand alone.
    [GeneratedRegex(@"^[0-9.]+([, ] *([1-9][0-9]*|0)(\.[0-9]+)?)+$")]
    private static partial Regex SeveralNumbers();
}
