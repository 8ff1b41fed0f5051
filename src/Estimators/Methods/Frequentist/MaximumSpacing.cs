using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Maximum product of spacings (Cheng and Amin, 1983). The densities of m failure times give way to the m + 1 spacings around
/// them, a tie keeps its density, and censored units keep their terms. That is the likelihood of another sample, so the same
/// search serves.
/// </summary>
internal sealed class MaximumSpacing : PlugInMethod
{
    public override string Name => "mps";

    public override string Description => "maximum product of spacings";

    public override IReadOnlyList<IntervalKind> Intervals =>
        [IntervalKind.Wald, IntervalKind.LogWald, IntervalKind.BootstrapP, IntervalKind.BootstrapT];

    public override IThetaFit CreateFit(Family family, SampleShape shape) => new Fit(family);

    public override double Evaluations(Estimator estimator) => 5 * base.Evaluations(estimator);

    private sealed class Fit(Family family) : IThetaFit
    {
        private const SampleShape Shape =
            SampleShape.Exact | SampleShape.Counted | SampleShape.Left | SampleShape.Right | SampleShape.Interval;

        // A spacing this narrow, relative to the time, has more correct digits as a density than as a difference.
        private const double Tie = 1e-7;

        private readonly LikelihoodFit fit = new(family, Shape);
        private readonly SampleLanes spaced = new() { Shape = Shape };

        public Lanes[] Theta => fit.Theta;

        public Verdict Verdict => fit.Verdict;

        public Lanes Estimate(EstimandKernel target, out Lanes standardError) => fit.Estimate(target, out standardError);

        public void Run(SampleLanes samples, in Mask wanted, bool thorough, ReadOnlySpan<Lanes> nearTheta = default)
        {
            SampleTable exact = samples.Exact;
            Copy(samples.Left, spaced.Left, spare: 1);
            Copy(samples.Right, spaced.Right, spare: 1);
            Copy(samples.Interval, spaced.Interval, spare: exact.Rows);
            spaced.Exact.Resize(exact.Rows);
            Lanes first = 0, previous = 0;
            Mask hasPrevious = Mask.None;
            int ties = 0;
            for (int row = 0; row < exact.Rows; row++)
            {
                Lanes time = exact.Time[row];
                Mask isSeen = exact.Weight[row] > 0, isApart = isSeen & (!hasPrevious | time - previous > Tie * Lanes.Abs(time));
                Put(spaced.Interval, samples.Interval.Rows + row, previous, Lanes.Select(isApart & hasPrevious, 1, 0));
                spaced.Interval.Upper[samples.Interval.Rows + row] = time;
                Put(spaced.Exact, ties, time, exact.Weight[row] - Lanes.Select(isApart, 1, 0));
                ties += (spaced.Exact.Weight[ties] > 0).Any ? 1 : 0;
                (first, previous) = (Lanes.Select(hasPrevious, first, time), Lanes.Select(isSeen, time, previous));
                hasPrevious |= isSeen;
            }

            spaced.Exact.Resize(ties);
            Put(spaced.Left, samples.Left.Rows, first, Lanes.Select(hasPrevious, 1, 0));
            Put(spaced.Right, samples.Right.Rows, previous, Lanes.Select(hasPrevious, 1, 0));
            fit.Run(spaced, wanted, thorough, nearTheta);
        }

        private static void Put(SampleTable table, int row, in Lanes time, in Lanes weight) =>
            (table.Time[row], table.Weight[row]) = (time, weight);

        private static void Copy(SampleTable from, SampleTable into, int spare)
        {
            into.Resize(from.Rows + spare);
            from.Time.Span[..from.Rows].CopyTo(into.Time.Span);
            from.Weight.Span[..from.Rows].CopyTo(into.Weight.Span);
            from.Upper.Span[..(from.Kind == SampleShape.Interval ? from.Rows : 0)].CopyTo(into.Upper.Span);
        }
    }
}
