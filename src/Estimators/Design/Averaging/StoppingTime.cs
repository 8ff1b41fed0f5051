using MathNet.Numerics;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>The median time of a plan's last failure, when θ is known or is itself drawn from a prior.</summary>
internal sealed class StoppingTime
{
    // Given θ the stop is nearly a fixed time, which is too sharp a function for the criterion's grid.
    private const int PriorPoints = 2048;

    // A straight line across so little probability errs by about 1e-6 of the stop's standard deviation.
    private const double Resolution = 2e-3;

    // Between these ln F and ln S are finite, and beyond them a unit has surely lasted or surely failed.
    private const double LeastHazard = 1e-300, MostHazard = 1e4;

    private readonly LawEvaluator law;
    private readonly Lanes[][] blocks;

    // Bisection visits the same times for plan after plan. For each, the probability that each rank has failed by then.
    private readonly Dictionary<double, double[]> failedBy = [];
    private double[] logBinomials = [];

    public StoppingTime(Model model, IReadOnlyList<double> theta)
    {
        law = new(model.OnlyLaw);
        blocks = [Lanes.Broadcast(theta)];
    }

    /// <summary>
    /// Spreads points over the prior: midpoints in the first parameter, and irrational rotations in the others.
    /// </summary>
    public StoppingTime(Model model, UntiedPrior prior)
    {
        law = new(model.OnlyLaw);
        double[] turns = [1.0 / PriorPoints, (Math.Sqrt(5) - 1) / 2, Math.Sqrt(2) - 1];
        double[][] axes = [.. prior.Lines.Select((line, axis) =>
            line.Quantiles(Enumerable.Range(0, PriorPoints).Select(i => (i + 0.5) * turns[axis] % 1)))];
        blocks = [.. Enumerable.Range(0, PriorPoints).Select(i => prior.ThetaAt([.. axes.Select(axis => axis[i])]))
            .Chunk(Lanes.Count).Select(points => axes.Select((_, i) => Lanes.From(lane => points[lane][i])).ToArray())];
    }

    /// <summary>Infinite if it lies beyond the range of a double.</summary>
    public double Median(int units, RankMixture mixture)
    {
        if (logBinomials.Length != units + 1)
        {
            logBinomials = [.. Enumerable.Range(0, units + 1).Select(k => SpecialFunctions.BinomialLn(units, k))];
            failedBy.Clear();
        }

        // Times are sinh(position), so that doubling a position soon reaches any scale, of either sign.
        Probe low = At(0, mixture), high = At(1, mixture);
        while (high.Excess < 0)
        {
            (low, high) = (high, At(2 * high.Position, mixture));
        }

        while (low.Excess >= 0)
        {
            (low, high) = (At((2 * low.Position) - 1, mixture), low);
        }

        while (high.Excess - low.Excess > Resolution && Math.BitIncrement(low.Position) < high.Position)
        {
            Probe middle = At((low.Position + high.Position) / 2, mixture);
            (low, high) = middle.Excess < 0 ? (middle, high) : (low, middle);
        }

        return double.IsInfinity(Math.Sinh(high.Position))
            ? double.PositiveInfinity
            : Math.Sinh(double.Lerp(low.Position, high.Position, low.Excess / (low.Excess - high.Excess)));
    }

    private Probe At(double position, RankMixture mixture)
    {
        double[] failed =
            failedBy.TryGetValue(position, out double[]? known) ? known : failedBy[position] = FailedBy(position);
        double stopped = 0;
        foreach ((int rank, double share) in mixture.Stops)
        {
            stopped += share * failed[rank];
        }

        return new(position, stopped - 0.5);
    }

    private double[] FailedBy(double position)
    {
        int units = logBinomials.Length - 1;
        var exactly = new Lanes[units + 1];
        foreach (Lanes[] theta in blocks)
        {
            law.Set(theta);
            Lanes hazard = law.CumulativeHazardAt(Math.Sinh(position));
            hazard = Lanes.Select(Lanes.IsNaN(hazard), position > 1 ? MostHazard : 0, hazard);
            hazard = Lanes.Clamp(hazard, LeastHazard, MostHazard);
            Lanes logCdf = Elementary.Log1MExp(-hazard);
            for (int k = 1; k <= units; k++)
            {
                exactly[k] += Elementary.Exp(logBinomials[k] + (k * logCdf) - ((units - k) * hazard));
            }
        }

        double[] atLeast = new double[units + 2];
        for (int k = units; k >= 1; k--)
        {
            double sum = 0;
            foreach (double probability in Lanes.Doubles(ref exactly[k]))
            {
                sum += probability;
            }

            atLeast[k] = atLeast[k + 1] + (sum / (blocks.Length * Lanes.Count));
        }

        return atLeast;
    }

    /// <param name="Excess">By how much the probability of having stopped exceeds one half.</param>
    private readonly record struct Probe(double Position, double Excess);
}
