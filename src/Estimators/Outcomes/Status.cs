namespace SimFarm.Estimators.Outcomes;

/// <summary>How one estimate came out. The first two count; the others are failures and have no value.</summary>
internal enum Status : byte
{
    Ok = 0,
    Boundary = 1,
    NoMaximum = 2,
    NotConverged = 3,
    ImproperPosterior = 4,
    Divergent = 5,
    NotApplicable = 6,
    OutOfRange = 7,
    ExtremeDraw = 8,
    ScriptError = 9,
    Crashed = 10,
    TimedOut = 11,
}

/// <summary>Reasons to doubt an estimate that counts all the same.</summary>
[Flags]
internal enum Cautions : byte
{
    None = 0,
    LowEffectiveSize = 1,
    DominatedByFewDraws = 2,
    Inaccurate = 4,
    FailedResamples = 8,
    HigherElsewhere = 16,
    MissedTail = 32,
    PoorApproximation = 64,
}

internal static class StatusWords
{
    public static bool IsUsable(this Status status) => status <= Status.Boundary;

    public static string Name(this Status status) => status switch
    {
        Status.Ok => "ok",
        Status.Boundary => "boundary",
        Status.NoMaximum => "no-maximum",
        Status.NotConverged => "not-converged",
        Status.ImproperPosterior => "improper-posterior",
        Status.Divergent => "divergent",
        Status.NotApplicable => "not-applicable",
        Status.ExtremeDraw => "extreme-draw",
        Status.ScriptError => "script-error",
        Status.Crashed => "crashed",
        Status.TimedOut => "timed-out",
        _ => "out-of-range",
    };

    public static string Explanation(this Status status) => status switch
    {
        Status.Ok => "an ordinary estimate",
        Status.Boundary => "a valid estimate at the edge of the parameter space",
        Status.NoMaximum => "the likelihood or other objective has no single best point",
        Status.NotConverged => "the computation did not settle on an answer",
        Status.ImproperPosterior => "the posterior cannot be normalised under this prior",
        Status.Divergent => "the moment, expectation or limit is infinite, or rests on the far tail of the posterior",
        Status.NotApplicable =>
            "the method does not apply here, as at a maximum on the boundary or to a failure that was seen",
        Status.ExtremeDraw => "a drawn lifetime overflowed, underflowed or was rounded onto an end of the support",
        Status.ScriptError => "the script's function raised an error, or returned something of the wrong shape",
        Status.Crashed => "the script's interpreter ended while it worked on the sample",
        Status.TimedOut => "the script's function took longer than --script-timeout allows",
        _ => "the value overflows, or an approximation gave one that the target cannot take",
    };

    public static string Explanation(this Cautions cautions) => string.Join("; ", Enum.GetValues<Cautions>()
        .Where(flag => flag != Cautions.None && cautions.HasFlag(flag))
        .Select(flag => flag switch
        {
            Cautions.LowEffectiveSize => "a low effective sample size",
            Cautions.DominatedByFewDraws => "an average that a few draws dominate",
            Cautions.HigherElsewhere => "a maximum that is only local, since higher values lie where there is no peak",
            Cautions.MissedTail => "a tail of the posterior that the draws cover badly",
            Cautions.PoorApproximation => "an approximation that a check against the posterior did not confirm",
            Cautions.Inaccurate => "an integral that did not reach its accuracy",
            _ => "bootstrap resamples without an estimate",
        }));
}
