using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>A whole prior, with each parameter carried onto the whole line. For one thread.</summary>
internal sealed class PriorSurface
{
    private readonly Kernel kernel;
    private readonly LogFactor? terms;

    public PriorSurface(Prior prior)
    {
        Coordinates = [.. prior.Ranges.Select(range => new Coordinate(range))];
        (Expr Value, Expr LogSlope)[] maps = [.. prior.Ranges.Select(
            (range, i) => Coordinates[i].Express(new Variable(i, Bounds.Real), range.Lower, range.Upper))];
        Expr[] theta = [.. maps.Select(map => map.Value)];
        kernel = new([maps.Aggregate(prior.LogDensity(theta), (all, map) => all + map.LogSlope), .. theta]);
        terms = prior.OpenTerms();
    }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    /// <summary>The log density, up to a constant.</summary>
    /// <param name="theta">Gets the parameters' values.</param>
    public Lanes At(ReadOnlySpan<Lanes> point, Span<Lanes> theta)
    {
        kernel.Set(point);
        kernel.Run();
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = kernel[1 + i];
        }

        return kernel[0] + (terms?.Invoke(theta) ?? 0);
    }
}
