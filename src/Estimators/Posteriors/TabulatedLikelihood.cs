using System.Numerics;
using System.Runtime.CompilerServices;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>
/// The likelihood for a sampler, in families whose sums over the failure times each hold one parameter only, such as
/// Σ ln(1 − exp(−λ/x)). Over the posterior's region such a sum is a short Chebyshev series, to within its own rounding,
/// so a draw costs the same for any n. Outside the region, and wherever the series has not converged,
/// the plain likelihood is used.
/// </summary>
internal sealed class TabulatedLikelihood
{
    private const int MostSums = 8;

    // A series has converged if its last few terms are this small beside the sum, which is where rounding sets in.
    private const int Terms = 96, SmallTerms = 12;
    private const double Small = 1e-14;

    private readonly Likelihood plain;
    private readonly Kernel rest;
    private readonly int firstSumInput;
    private readonly TabulatedSum[] sums;
    private Mask converged;

    private TabulatedLikelihood(Likelihood plain, Code rest, Reduction[] sums)
    {
        (this.plain, this.rest, firstSumInput) = (plain, new(rest), SupportEnd.FirstSpareInput(plain.Model));
        CodeCache compiled = plain.Model.Compiled;
        this.sums = [.. sums.Select(sum => new TabulatedSum(
            BitOperations.TrailingZeroCount((ulong)sum.Uses), new(compiled.Get($"sum {sum.Digest}", () => [sum]))))];
    }

    /// <summary>Null if the family has no such sum, or has another that holds several parameters.</summary>
    public static TabulatedLikelihood? Of(Likelihood plain)
    {
        (Model model, SampleShape shape) = (plain.Model, plain.Shape);
        List<Reduction> sums = [];
        List<Expr> value = LikelihoodTerms.Express(
            model, shape, Expansion.Value, table => new(table, multiplyLogs: false, StandIn), isPlain: true);
        return plain.IsSumOverRows && sums.Count is > 0 and <= MostSums
            && sums.TrueForAll(sum => BitOperations.IsPow2((ulong)(sum.Uses & Uses.Inputs)))
            ? new(plain, model.Compiled.Get($"tabulated {(int)shape}", () => value), [.. sums])
            : null;

        Expr StandIn(Reduction sum)
        {
            if ((sum.Uses & Uses.Inputs) == 0)
            {
                return sum;
            }

            sums.Add(sum);
            return new Variable(SupportEnd.FirstSpareInput(model) + Math.Min(sums.Count - 1, MostSums), Bounds.Real);
        }
    }

    public void Tabulate(ParameterSpace space, PosteriorRegion region)
    {
        plain.Feed(rest);
        converged = plain.HasIntegrals ? Mask.None : Mask.Every;
        foreach (TabulatedSum sum in sums)
        {
            plain.Feed(sum.Kernel);
            int i = sum.Parameter;
            converged &= sum.Fit(space.Coordinates[i], region.Lowest[i], region.Highest[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes At(ReadOnlySpan<Lanes> point, ReadOnlySpan<Lanes> theta, in Mask wanted)
    {
        Mask holds = converged;
        for (int i = 0; i < sums.Length; i++)
        {
            TabulatedSum sum = sums[i];
            Lanes x = (point[sum.Parameter] - sum.Middle) * sum.Squeeze;
            holds &= Lanes.Abs(x) <= 1;
            rest.Set(firstSumInput + i, sum.Series.At(x));
        }

        rest.Set(theta);
        rest.Run();
        Mask outside = wanted & !(holds & Lanes.IsFinite(rest[0]));
        return outside.Any ? Lanes.Select(outside, plain.At(theta, outside), rest[0]) : rest[0];
    }

    private sealed class TabulatedSum(int parameter, Kernel kernel)
    {
        public int Parameter => parameter;

        public Kernel Kernel => kernel;

        public Chebyshev Series { get; } = new(Terms);

        public Lanes Middle { get; private set; }

        public Lanes Squeeze { get; private set; }

        public Mask Fit(Coordinate coordinate, in Lanes lowest, in Lanes highest)
        {
            (Middle, Squeeze) = (0.5 * (lowest + highest), 2 / (highest - lowest));
            Lanes largest = 1;
            Series.Fit(x =>
            {
                kernel.Set(parameter, coordinate.Value(Middle + (x / Squeeze)));
                kernel.Run();
                largest = Lanes.Max(largest, Lanes.Abs(kernel[0]));
                return kernel[0];
            });
            return Series.Truncate(Small * largest, SmallTerms);
        }
    }
}
