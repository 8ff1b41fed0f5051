using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Integrates g from a limit to one end of the line, panel by panel, until what is left is negligible. Each lane
/// chooses its own widths, from the error of its last panel.
/// </summary>
/// <param name="slopes">ln g and its first three derivatives in variable 0.</param>
/// <param name="values">ln g, and the weights whose integrals are wanted too.</param>
/// <param name="isPiecewise">Whether g may have corners, jumps and gaps.</param>
/// <param name="tolerance">
/// Of one panel, and of what is left at the end, as a share of the integral. That rest is added as if g fell
/// exponentially from there on.
/// </param>
internal sealed class PanelMarch(Code slopes, Code values, bool isPiecewise, double tolerance)
{
    private const int Points = LobattoRule.Points, Last = Points - 1;

    // Where rounding has stalled the march, as next to a finite end of the support, a larger rest has to do.
    private const double LargestRest = 1e-5;

    // A jump takes about 60 panels, and a tail that falls like the power 0.1 on the whole line about 200.
    private const int MostPanels = 300;

    // What one panel can take: so much of a fall in ln g, from its first, second and third derivative alone.
    private const double ByFall = 22, ByBend = 6.5, ByTwist = 30;

    // In the logarithm of the time, these many orders of magnitude: as far as one panel need reach, and as far as
    // it is worth looking for a part of g beyond a gap.
    private const double WidestFirst = 40, WidestSearch = 200;

    // Below the top by this much, ln g adds nothing. What is skipped for good lies deeper than what is put off.
    private const double SkippedDepth = 45, DeferredDepth = 30;

    private const double MostGrowth = 4, LeastShrink = 0.15, SteepRise = 8;

    // The rounding error of ln g, and what that of a node does to a panel's fall.
    private const double LogNoise = 1e-15, NodeNoise = 3e-14;

    private readonly Kernel start = new(slopes), integrand = new(values);
    private readonly TailSum tail = new(values.Outputs.Length - 1);
    private readonly Lanes[] points = new Lanes[Points], heights = new Lanes[Points];
    private readonly Lanes[] panel = new Lanes[values.Outputs.Length];
    private Lanes limit, top;

    public Mask FallsUpwards => start[1] < 0 | (Lanes.IsNaN(start[1]) & limit > 0);

    private Sweep Nodes => field ??= new(integrand, 0, [.. Enumerable.Range(0, panel.Length)]);

    /// <param name="arguments">The limit comes first.</param>
    public void Set(ReadOnlySpan<Lanes> arguments)
    {
        limit = arguments[0];
        start.Set(arguments);
        integrand.Set(arguments);
        start.Run();
    }

    /// <param name="mayBeEmpty">Whether g is known to stay at 0, if that is its value at the limit.</param>
    public TailSum Run(in Mask isUpwards, in Mask wanted, bool mayBeEmpty)
    {
        Lanes direction = Lanes.Select(isUpwards, 1, -1), from = limit, width = FirstWidth();
        Mask isOpen = wanted & direction * limit < double.PositiveInfinity;
        Mask going = isOpen & Lanes.IsFinite(limit) & !Lanes.IsNaN(start[0]);
        tail.Clear(Mask.Every);
        tail.Spoil(Lanes.IsNaN(limit) | (isOpen & !going));
        for (int count = 1; going.Any; count++)
        {
            Span<Lanes> logs = Evaluate(from, direction * width);
            Lanes shrink = Elementary.Exp(tail.Level - top), area = width * panel[0];
            Lanes whole = Lanes.Fma(tail.Sums[0], shrink, area);
            Lanes noise = (LogNoise * Lanes.Abs(top)) + (NodeNoise * Lanes.Abs(from) / width);
            Lanes allowed = Lanes.Fma(tolerance, whole, noise * area);
            Lanes error = width * LobattoRule.Error(heights, !isPiecewise);
            Mask isGood = error <= allowed;

            Lanes fall = (logs[Last - 1] - logs[Last]) / LobattoRule.Nodes[1];
            Lanes rest = Lanes.Select(heights[Last] > 0, heights[Last] / fall, 0);
            Mask isOver = (fall > 0 | !(logs[Last] > double.NegativeInfinity))
                & width * rest <= (count < MostPanels ? tolerance : LargestRest) * whole;
            Mask looksOn = isPiecewise ? Mask.Every : mayBeEmpty ? Mask.None : Lanes.Equal(whole, 0);
            Mask ends = count < MostPanels ? isOver & isGood & !(looksOn & width < WidestSearch) : Mask.Every;
            AddRest(Lanes.Select(ends, rest, 0));
            tail.Add(top, shrink, panel, width, going & (isGood | ends));
            tail.Spoil(going & ends & !isOver);
            going &= !ends;

            // The error of a smooth function goes with about the 16th power of the width.
            Lanes factor = Lanes.Sqrt(Lanes.Sqrt(Lanes.Select(error > 0, allowed / error, double.PositiveInfinity)));
            factor = 0.85 * (isPiecewise ? factor : Lanes.Sqrt(Lanes.Sqrt(factor)));
            (Lanes done, factor) = (1, Lanes.Clamp(factor, LeastShrink, MostGrowth));

            // Up a long slope it would crawl. A panel that is too wide lets it skip ahead.
            Lanes rise = logs[Last] - logs[0];
            factor = Lanes.Select(isGood & rise > SteepRise & rise < SkippedDepth, 2 * SkippedDepth / rise, factor);
            if ((going & !isGood).Any)
            {
                (Lanes skipped, Lanes narrower) = Retry(logs, factor);
                (done, factor) = (Lanes.Select(isGood, 1, skipped), Lanes.Select(isGood, factor, narrower));
            }

            (from, width) = (Lanes.Fma(direction * done, width, from), width * factor);
        }

        return tail;
    }

    private Lanes FirstWidth()
    {
        Lanes bend = Lanes.Sqrt(Lanes.Abs(start[2])), fall = Lanes.Abs(start[1]);
        Lanes twist = Elementary.Exp(Elementary.Log(Lanes.Abs(start[3])) * (1.0 / 3));
        Lanes width = 1 / ((fall * (1 / ByFall)) + (bend * (1 / ByBend)) + (twist * (1 / ByTwist)));
        width = Lanes.Select(width > 0, Lanes.Min(width, WidestFirst * (1 + Lanes.Abs(limit))), 1);

        // Far out in a tail, neither the nodes nor ln g could be told apart on so short a stretch.
        Lanes coarseness = Lanes.Select(Lanes.IsFinite(start[0]), 10 * LogNoise * Lanes.Abs(start[0]), 0);
        return Lanes.Max(width * Lanes.Select(fall > 1, 1 + coarseness, 1), NodeNoise * Lanes.Abs(limit));
    }

    /// <summary>
    /// Leaves the heights and the panel's mean values, in units of the highest g so far, and returns ln g. A node at
    /// which the formula has overflowed counts as 0.
    /// </summary>
    private Span<Lanes> Evaluate(in Lanes from, in Lanes reach)
    {
        for (int i = 0; i < Points; i++)
        {
            points[i] = Lanes.Fma(reach, LobattoRule.Nodes[i], from);
        }

        Nodes.Run(points);
        Span<Lanes> logs = Nodes[0];
        Lanes highest = tail.Level, total = 0;
        foreach (ref Lanes log in logs)
        {
            log = Lanes.Select(log < double.PositiveInfinity, log, double.NegativeInfinity);
            highest = Lanes.Greater(highest, log);
        }

        top = highest;
        for (int i = 0; i < Points; i++)
        {
            heights[i] = logs[i] - highest;
        }

        Elementary.Exp(heights, heights);
        for (int i = 0; i < Points; i++)
        {
            points[i] = LobattoRule.Weights[i] * heights[i];
            total += points[i];
        }

        panel[0] = total;
        for (int weight = 1; weight < panel.Length; weight++)
        {
            panel[weight] = Weigh(points, Nodes[weight]);
        }

        return logs;
    }

    private static Lanes Weigh(ReadOnlySpan<Lanes> shares, ReadOnlySpan<Lanes> weights)
    {
        Lanes total = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            total = Lanes.Select(shares[i] > 0, Lanes.Fma(shares[i], weights[i], total), total);
        }

        return total;
    }

    private void AddRest(in Lanes rest)
    {
        for (int i = 0; i < panel.Length; i++)
        {
            panel[i] = Lanes.Select(rest > 0, Lanes.Fma(rest, i == 0 ? 1 : Nodes[i][Last], panel[i]), panel[i]);
        }
    }

    /// <summary>
    /// Where to start again after a panel that was too wide, and how wide, both as shares of it. It closes in on the
    /// nodes that matter, unless g is still rising steeply at the end: then the peak lies ahead.
    /// </summary>
    private (Lanes Skipped, Lanes Width) Retry(ReadOnlySpan<Lanes> logs, in Lanes factor)
    {
        Lanes first = 0, last = 1;
        Mask isBefore = Mask.Every, isAfter = Mask.Every;
        for (int i = 0; i < Points; i++)
        {
            isBefore &= logs[i] < top - SkippedDepth;
            isAfter &= logs[Last - i] < top - DeferredDepth;
            first = Lanes.Select(isBefore, LobattoRule.Nodes[i], first);
            last = Lanes.Select(isAfter, LobattoRule.Nodes[Last - i], last);
        }

        Mask isAhead = first > 0 & Lanes.Equal(logs[Last], top) & logs[Last - 1] > double.NegativeInfinity;
        return (first, Lanes.Select(isAhead, 2, Lanes.Select(last > first, Lanes.Min(factor, last - first), factor)));
    }
}
