using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <param name="Held">A coordinate that stays until the others have reached the ridge, or −1.</param>
internal readonly record struct Start(double[] Point, int Held = -1);

/// <summary>Where the climbs on a sample begin, in standard coordinates. They depend on that sample alone.</summary>
internal sealed class Starts
{
    private readonly Model model;
    private readonly Symmetry symmetry;
    private readonly Component[] components;
    private readonly Lead[] leads;

    public Starts(Model model, ParameterSpace space)
    {
        (this.model, symmetry) = (model, Symmetry.Of(model));
        components = Component.Of(model, symmetry, model.Laws);
        bool followsPower = symmetry.Roles.Any(role => role.Widening != 0);
        leads = [.. symmetry.Roles.SelectMany((role, i) =>
            space.IsBoundBySample(i, isLower: false) ? [new(i, NearData, NearData / 2), new(i, -NearStart, -FarStart)]
            : space.IsBoundBySample(i, isLower: true) ? [new(i, -NearData, -NearData / 2), new(i, NearStart, FarStart)]
            : Follows(role) ? []
            : model.Parameters[i].IsOnLogScale
                ? [new(i, -Downward * NearStart, -Downward * FarStart), new(i, NearStart, FarStart)]
            : (Lead[])[new(i, -RealShape * NearStart, -RealShape * FarStart), new(
                i, RealShape * NearStart, RealShape * FarStart)])];

        // Where the data's centre and spread settle a parameter, it has no ridge of its own.
        bool Follows(ParameterRole role) => symmetry.FollowsOrigin
            ? role.IsPlace || role.Dimension != 0
            : followsPower && (role.IsPlace || role.Widening != 0);
    }

    /// <summary>Whether parts of the law can lie at different times, as in a mixture, which makes many peaks.</summary>
    public bool HasComponents => components.Length > 1;

    /// <summary>Half the number of ways to lead far along a ridge, the other coordinates following.</summary>
    public int Ridges => leads.Length / 2;

    /// <param name="number">From 0. The first is the centre of the frame.</param>
    public Start For(Prospect prospect, int number)
    {
        double[] start = new double[model.Parameters.Count];
        if (number == 0 && !HasComponents)
        {
            return new(start);
        }

        if (!HasComponents && number <= 4 * Ridges)
        {
            (int round, int turn) = Math.DivRem(number - 1, leads.Length);
            start[leads[turn].Coordinate] = round == 0 ? leads[turn].Near : leads[turn].Far;
            return new(start, leads[turn].Coordinate);
        }

        double reach = Scatter * (HasComponents ? number < 4 ? 0.2 : 0.6 : 1 + (number % 3 * 0.5));
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = symmetry.Roles[i].IsPlace && (HasComponents || number % 2 == 0)
                ? 0
                : reach * Scattering.InCube(number, i) * (model.Parameters[i].IsOnLogScale ? 1 : 2 * RealShape);
            if (!symmetry.FollowsUnit && number % 2 == 0 && model.Parameters[i].Domain != Domain.Unit)
            {
                start[i] += Math.Round(1.5 * Scattering.InCube(number / 2, i + 1))
                    * prospect.Frame.LogScale[prospect.Lane];
            }
        }

        if (HasComponents)
        {
            Split(prospect, number, start);
        }

        return new(start);
    }

    /// <summary>Gives each component a stretch of the failures, and centres and narrows it to suit.</summary>
    private void Split(Prospect prospect, int number, double[] start)
    {
        double[] positions = Positions(prospect);
        if (positions.Length < 2)
        {
            return;
        }

        int count = components.Length, turn = number / 3;
        double whole = Spread(positions);
        for (int c = 0; c < count; c++)
        {
            int order = (c + turn) % count;
            double cut = number == 0 ? 0 : 0.45 * Scattering.InCube(turn + 1, start.Length);
            (double from, double to) = (number % 3) switch
            {
                0 => (
                    order == 0 ? 0 : (order + (2 * cut)) / count,
                    order == count - 1 ? 1 : (order + 1 + (2 * cut)) / count),
                _ when order > 0 => (0, 1),
                1 => Run(positions, turn / count),
                _ => Tail(positions.Length, turn / count),
            };
            int first = Math.Min((int)Math.Round(from * positions.Length), positions.Length - 2);
            ReadOnlySpan<double> own =
                positions.AsSpan(first..Math.Max((int)Math.Round(to * positions.Length), first + 2));
            double narrowing = Elementary.Log(Math.Clamp(Spread(own) / whole, 1e-4, 1))[0];
            components[c].Place(prospect, Mean(own), narrowing, start);
        }
    }

    /// <summary>The closest failures of some number, which a narrow component may fit.</summary>
    private static (double From, double To) Run(double[] positions, int rank)
    {
        int size = Math.Min(positions.Length, 3 + (rank % 4 * (1 + (rank % 4)))), skip = rank / 4;
        int first = Enumerable.Range(0, positions.Length - size + 1)
            .OrderBy(i => positions[i + size - 1] - positions[i]).DistinctBy(i => i / size).Take(skip + 1).Last();
        return (first / (double)positions.Length, (first + size) / (double)positions.Length);
    }

    /// <summary>The last or the first few failures.</summary>
    private static (double From, double To) Tail(int failures, int rank)
    {
        double share = Math.Min(1, (2.0 + (rank / 3 * 2) + (rank % 3 == 1 ? 3 : 0)) / failures);
        return rank % 3 == 2 ? (0, share) : (1 - share, 1);
    }

    private static double Mean(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (double value in values)
        {
            total += value;
        }

        return total / values.Length;
    }

    private static double Spread(ReadOnlySpan<double> values)
    {
        double mean = Mean(values), total = 0;
        foreach (double value in values)
        {
            total += (value - mean) * (value - mean);
        }

        return Math.Sqrt(total / values.Length) + double.Epsilon;
    }

    /// <summary>The failures in order, as distances from the data's centre: in ln x, or in spreads.</summary>
    private double[] Positions(Prospect prospect) => prospect.Positions ??= Measure(prospect);

    private double[] Measure(Prospect prospect)
    {
        List<double> times = [];
        foreach (SampleLanes sample in prospect.Data.Laws)
        {
            foreach (SampleTable table in (SampleTable[])[sample.Exact, sample.Interval])
            {
                times.AddRange(Enumerable.Range(0, table.Rows).Where(row => table.Weight[row][prospect.Lane] > 0)
                    .Select(row => table.Time[row][prospect.Lane]));
            }
        }

        double logScale = prospect.Frame.LogScale[prospect.Lane], mean = times.Count > 0 ? times.Average() : 0;
        double scale = Elementary.Exp(logScale)[0];
        return [.. times.Order()
            .Select(time => symmetry.FollowsOrigin ? (time - mean) / scale : Elementary.Log(time)[0] - logScale)
            .Where(double.IsFinite)];
    }

    /// <summary>Where a coordinate is held in the first round of climbs along ridges, and in the second.</summary>
    private readonly record struct Lead(int Coordinate, double Near, double Far);
}
