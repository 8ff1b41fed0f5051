using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// The likelihood-ratio interval of any function of θ. It walks out along the profile from the estimate, in steps that
/// grow, until ℓ has fallen by z²/2. A side on which it never does is open.
/// </summary>
/// <param name="z">The normal quantile of the level.</param>
/// <param name="looksFar">Whether it is the second try, in a <see cref="FarView"/>.</param>
internal sealed class ProfileInterval(ObjectiveFit fit, Estimand estimand, double z, bool looksFar = false)
{
    // Of the signed root of the likelihood-ratio statistic. One more of Newton's steps leaves about its square.
    private const double Tolerance = 1e-4;

    // Halving a bracket to that tolerance takes about 20 steps, and tripling out to the end of a double fewer.
    private const int MostSteps = 70, MostMisses = 5;

    // In logarithms. A longer first step could pass a dip in the profile.
    private const double LongestFirstStep = 1.5;

    // With parameters this far out, in standard coordinates, a profile that cannot be followed has left the doubles.
    // One that is above the maximum, or whose support moves, has met a pole.
    private const double OutOfReach = 25;

    // Standard errors from the estimate, beyond which the profile follows its last trend.
    private const double FarInErrors = 20;

    // Shares of a step. With less than the first the walk has met a wall. The second is tried after a miss.
    private const double LeastAdvance = 1e-5, Retreat = 0.3;

    private readonly ProfileProbe probe = new(fit, estimand, looksFar);
    private readonly ProfilePoint before = new(fit.Theta.Length), inside = new(fit.Theta.Length),
        outside = new(fit.Theta.Length);
    private ProfileInterval? far;

    private Mask IsBracketed => Lanes.IsFinite(outside.Distance);

    /// <summary>The bracket has closed without meeting the level, so the profile jumps across it.</summary>
    private Mask IsAtJump => outside.Distance - inside.Distance < 1e-7 * inside.Distance;

    /// <param name="error">The standard error of the estimate, where it has one.</param>
    /// <param name="own">The verdict on the estimate.</param>
    public IntervalEstimate Find(in Lanes estimate, in Lanes error, in Verdict own)
    {
        Lanes unit = probe.Centre(estimate, Lanes.Select(own.IfInterior.IsUsable, error, double.NaN));
        Verdict verdict = own.IfContinuous.Unless(!(unit > 0 & Lanes.IsFinite(unit)), Status.NotApplicable);
        Lanes lower = Limit(-1, unit, estimate, ref verdict), upper = Limit(1, unit, estimate, ref verdict);
        (lower, upper) = (Lanes.Min(lower, estimate), Lanes.Max(upper, estimate));
        Mask isLost = own.IsUsable & verdict.Is(Status.NotConverged);
        if (!isLost.Any || looksFar || estimand.Model.HasKinks || estimand.Model.HasMovingSupport)
        {
            return new(lower, upper, verdict);
        }

        IntervalEstimate again = (far ??= new(fit, estimand, z, looksFar: true))
            .Find(estimate, error, own.Unless(!isLost, Status.NotApplicable));
        return new(
            Lanes.Select(isLost, again.Lower, lower),
            Lanes.Select(isLost, again.Upper, upper),
            Verdict.Select(isLost, again.Verdict, verdict));
    }

    private Lanes Limit(double side, in Lanes unit, in Lanes estimate, ref Verdict verdict)
    {
        var range = fit.Options.Ranges.GetValueOrDefault(estimand.Parameter ?? -1, estimand.Bounds);
        Lanes end = side < 0 ? range.Lower : range.Upper, limit = end;
        Lanes farthest = probe.Begin(side, unit, inside), misses = 0;
        before.Take(Mask.Every, inside);
        outside.Distance = double.PositiveInfinity;
        Lanes aim = Lanes.Min(z * unit, Lanes.Select(probe.IsLogarithmic, LongestFirstStep, double.PositiveInfinity));
        Mask walking = verdict.IsUsable & !Lanes.Equal(estimate, end);
        for (int step = 0; step < MostSteps && walking.Any; step++)
        {
            Outcome outcome = Step(aim, walking);
            misses += Lanes.Select(outcome.IsMiss, 1, 0);
            Mask isOpen = walking & !IsBracketed
                & (NeverFalls(farthest) | NearsPole(unit) | IsOutOfReach(misses)
                    | probe.DivergesBeyond(inside, 0.5 * z * z, walking));
            Mask isStopped = outcome.IsBlocked | IsCornered(outcome, misses, verdict) | (walking & IsAtJump);
            Mask closes = outcome.IsAtLevel | (isStopped & !isOpen);
            limit = Lanes.Select(closes, probe.ValueAt(ClosingDistance(outcome)), limit);
            verdict = verdict.Unless(walking & !closes & !isOpen & misses >= 3 * MostMisses, Status.NotConverged);
            walking &= !closes & !isOpen & verdict.IsUsable;
            aim = Lanes.Select(
                outcome.IsMiss,
                inside.Distance + (Retreat * Lanes.Abs(aim - inside.Distance)),
                NextAim(outcome.Newton, unit, farthest));
        }

        verdict = verdict.Unless(walking, Status.NotConverged);
        return limit;
    }

    /// <summary>Tries one point of the profile, and keeps it as the inner or the outer end of the bracket.</summary>
    private Outcome Step(in Lanes aim, in Mask walking)
    {
        ProfilePoint found = probe.Find(aim, inside, IsBracketed, before, outside, walking);
        Lanes root = Lanes.Sqrt(2 * Lanes.Max(found.Drop, 0)), advance = found.Distance - inside.Distance;

        // Even a climb that did not end shows that the profile is at least this high.
        Mask isInside = walking & root < z, isOutside = walking & root >= z & probe.IsSolved & advance > 0;
        Mask isBlocked = isInside & probe.IsSolved & advance < LeastAdvance * (aim - inside.Distance);
        Mask advances = isInside & advance > 0;
        before.Take(advances, inside);
        inside.Take(advances, found);
        outside.Take(isOutside, found);

        Mask gains = advances & (probe.IsSolved | advance > Retreat * (aim - before.Distance));
        return new(
            found,
            Newton: found.Distance
                + Lanes.Select(found.Slope > 0 & root > 0, (z - root) * root / found.Slope, double.NaN),
            isInside,
            IsAtLevel: walking & probe.IsSolved & Lanes.Abs(root - z) < Tolerance,
            isBlocked,
            IsMiss: walking & !(isOutside | isBlocked | gains));
    }

    /// <summary>At the level, one more of Newton's steps if it is short. Elsewhere the last point inside.</summary>
    private Lanes ClosingDistance(in Outcome outcome)
    {
        Lanes reached = outcome.Found.Distance;
        return Lanes.Select(
            outcome.IsAtLevel,
            Lanes.Select(Lanes.Abs(outcome.Newton - reached) < 0.01 * reached, outcome.Newton, reached),
            inside.Distance);
    }

    /// <summary>
    /// An estimate in a corner of the support's walls cannot move at all, and no climb there comes to rest.
    /// </summary>
    private Mask IsCornered(in Outcome outcome, in Lanes misses, in Verdict verdict) =>
        outcome.IsInside & misses >= MostMisses & verdict.Is(Status.Boundary)
        & Lanes.Equal(inside.Distance, 0) & outcome.Found.Drop >= 0;

    /// <summary>The profile cannot be followed, since it has left the doubles or met a pole.</summary>
    private Mask IsOutOfReach(in Lanes misses) =>
        (estimand.Model.HasMovingSupport ? misses >= 2 * MostMisses & !probe.IsSolved : Mask.None)
        | (misses >= MostMisses & (inside.Reach > OutOfReach | inside.Drop < 0));

    /// <summary>
    /// At the end of the doubles, or so flat, and flattening, that it would not reach the level by there.
    /// </summary>
    private Mask NeverFalls(in Lanes farthest) => inside.Distance > 0.98 * farthest
        | (inside.Reach > 8 & inside.Slope <= Lanes.Max(before.Slope, 0)
            & inside.Drop + (Lanes.Max(inside.Slope, 0) * (farthest - inside.Distance)) < 0.5 * z * z);

    /// <summary>As a target nears a pole, what is left of the profile's fall shrinks like 1 / distance.</summary>
    private Mask NearsPole(in Lanes unit)
    {
        Lanes left = inside.Slope * inside.Distance, leftBefore = before.Slope * before.Distance;
        return !probe.IsLogarithmic & before.Distance > FarInErrors * unit & left >= 0
            & left * inside.Distance < 1.25 * leftBefore * before.Distance
            & inside.Distance > 1.5 * before.Distance & inside.Drop + (1.5 * left) < 0.5 * z * z;
    }

    private Lanes NextAim(in Lanes newton, in Lanes unit, in Lanes farthest)
    {
        Lanes longest = Lanes.Min(
            inside.Distance + Lanes.Max(2 * inside.Distance, Lanes.Min(unit, LongestFirstStep)), farthest);
        Mask isTrusted = newton > inside.Distance & newton < Lanes.Select(IsBracketed, outside.Distance, longest);
        return Lanes.Select(
            isTrusted, newton, Lanes.Select(IsBracketed, 0.5 * (inside.Distance + outside.Distance), longest));
    }

    /// <param name="Newton">The distance at which Newton's method expects the level.</param>
    /// <param name="IsBlocked">The point is inside, and the walk can go no further.</param>
    /// <param name="IsMiss">The step told nothing, so a shorter one is needed.</param>
    private readonly record struct Outcome(
        ProfilePoint Found, Lanes Newton, Mask IsInside, Mask IsAtLevel, Mask IsBlocked, Mask IsMiss);
}
