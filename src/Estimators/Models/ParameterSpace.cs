using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>
/// The values of θ that the family, the prior and the sample leave open, each parameter as a <see cref="Coordinate"/>. An end of
/// the support that depends on one parameter becomes a bound on that parameter.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly Bounds[] ranges;
    private readonly List<(int Parameter, bool IsLower, Kernel Bound)> sampleBounds = [];

    public ParameterSpace(Family family, IEnumerable<Bounds>? within = null)
    {
        ranges = [.. within ?? family.Parameters.Select(parameter => parameter.Bounds)];
        AddSampleBound(family, family.Lower, LikelihoodTerms.Earliest, risingBoundsBelow: false);
        AddSampleBound(family, family.Upper, LikelihoodTerms.Latest, risingBoundsBelow: true);
        Coordinates = [.. ranges.Select((range, i) => new Coordinate(
            double.IsFinite(range.Lower) || IsBoundBySample(i, isLower: true),
            double.IsFinite(range.Upper) || IsBoundBySample(i, isLower: false))
        {
            Lower = range.Lower,
            Upper = range.Upper,
        })];
    }

    public Coordinate[] Coordinates { get; }

    public int Dimension => ranges.Length;

    public SampleExtent Extent { get; private set; } = new();

    /// <summary>Where the sample contradicts every value that the prior allows.</summary>
    public Mask IsEmpty { get; private set; }

    public bool IsBoundBySample(int parameter, bool isLower) =>
        sampleBounds.Exists(bound => bound.Parameter == parameter && bound.IsLower == isLower);

    public void Load(Likelihood likelihood)
    {
        (Extent, IsEmpty) = (likelihood.Extent, Mask.None);
        foreach ((int i, bool isLower, Kernel bound) in sampleBounds)
        {
            bound.Set(LikelihoodTerms.Earliest.Index, likelihood.Ends.Earliest);
            bound.Set(LikelihoodTerms.Latest.Index, likelihood.Ends.Latest);
            bound.Run();

            // A sample with no failure sets no bound, yet the coordinate needs a finite one.
            Lanes value = Lanes.Select(Lanes.IsFinite(bound[0]), bound[0], isLower ? -1e100 : 1e100);
            Coordinate coordinate = Coordinates[i];
            coordinate.Lower = isLower ? Lanes.Max(value, ranges[i].Lower) : coordinate.Lower;
            coordinate.Upper = isLower ? coordinate.Upper : Lanes.Min(value, ranges[i].Upper);
        }

        foreach (Coordinate coordinate in Coordinates)
        {
            IsEmpty |= coordinate.Lower >= coordinate.Upper;
        }
    }

    public void ToTheta(ReadOnlySpan<Lanes> point, Span<Lanes> theta)
    {
        for (int i = 0; i < Dimension; i++)
        {
            theta[i] = Coordinates[i].Value(point[i]);
        }
    }

    private void AddSampleBound(Family family, Expr end, Variable time, bool risingBoundsBelow)
    {
        if (family.Variables.Where(end.DependsOn).ToArray() is [Variable parameter]
            && end.Derivative(parameter).Bounds is var slope && (slope.IsPositive || slope.IsNegative)
            && Inversion.Solve(end, time, parameter) is { } bound)
        {
            var kernel = new Kernel(family.Compiled.Get($"bound {time.Index}", () => [bound]));
            sampleBounds.Add((parameter.Index, slope.IsPositive == risingBoundsBelow, kernel));
        }
    }
}
