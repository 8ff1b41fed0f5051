using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Tests.Families;

/// <param name="Depth">The tail probability is 10^−|Depth|; negative in the left tail.</param>
internal sealed record ReferencePoint(
    double[] Theta, double Depth, double X, double LogCdf, double LogSurvival, double LogDensity)
{
    public double LogTail => Depth < 0 ? LogCdf : LogSurvival;

    public override string ToString() => $"θ = ({string.Join(", ", Theta)}), depth {Depth}, x = {X:G6}";
}

/// <summary>
/// The built-in families and many from the literature, typed as they are printed, with values from mpmath.
/// </summary>
internal static class ReferenceFamilies
{
    private static readonly Dictionary<string, Lazy<Model>> Defined = FamilyCatalog.All
        .Concat(ReferenceFile.Rows("typed-families.csv").Select(Read))
        .Concat(ReferenceFile.Rows("computed-families.csv").Select(Read))
        .ToDictionary(definition => definition.Name, definition => new Lazy<Model>(() => Model.Of(definition)));

    private static readonly ILookup<string, ReferencePoint> Values = ReferenceFile.Rows("families.csv")
        .Concat(ReferenceFile.Rows("computed-values.csv")).ToLookup(
        row => row[0],
        row => Array.ConvertAll(row[2..], ReferenceFile.Number) is var v
            ? new ReferencePoint(ReferenceFile.Numbers(row[1]), v[0], v[1], v[2], v[3], v[4])
            : null);

    public static TheoryData<string> Names => [.. Defined.Keys];

    public static Model Get(string name) => Defined[name].Value;

    public static ReferencePoint[] Points(string name, double deepest = double.PositiveInfinity)
    {
        ReferencePoint[] points = [.. Values[name].Where(point => Math.Abs(point.Depth) <= deepest)];
        Assert.True(points.Length >= 4, $"Add {name} to Families/Reference/generate.py and run it.");
        return points;
    }

    /// <summary>Runs a kernel of a family's expressions at one θ and time.</summary>
    public static Kernel At(this Kernel kernel, double[] theta, double x)
    {
        for (var i = 0; i < theta.Length; i++)
        {
            kernel.Set(i, theta[i]);
        }

        kernel.Set(Inputs.Time, x);
        kernel.Run();
        return kernel;
    }

    private static FamilyDefinition Read(string[] row) => new(
        row[0],
        [.. row[1].Split(' ').Select(text => new Parameter(
            text.Split('=')[0],
            text.Split(':') is [_, var domain] ? Enum.Parse<Domain>(domain, true) : Domain.Positive))],
        Enum.Parse<FamilyForm>(row[4].Replace("-", ""), true),
        string.Join(',', row[5..]))
    {
        Lower = row[2],
        Upper = row[3],
        Quantile = row[4] == "quantile" ? row[5] : null,
    };
}
