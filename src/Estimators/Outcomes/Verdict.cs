using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Outcomes;

/// <summary>
/// A <see cref="Status"/> for each lane, with its <see cref="Reason"/> as the fraction of the code. A lane keeps the
/// first failure that it meets.
/// </summary>
internal readonly struct Verdict(Lanes codes)
{
    private const double ReasonCodes = 1L << 32, CauseCodes = 1 << Reason.CauseBits;

    public Lanes Codes => codes;

    public Mask IsUsable => codes < (double)Status.Boundary + 1;

    /// <summary>Ok, with nothing to explain.</summary>
    public Mask IsPlain => Lanes.Equal(codes, (double)Status.Ok);

    /// <summary>The verdict on anything that needs a maximum with zero slope and a curvature.</summary>
    public Verdict IfInterior => IfContinuous.Unless(Is(Status.Boundary), Status.NotApplicable)
        .Unless(Lanes.Equal(codes, CodeOf(Status.Ok, Cause.Kink)), Status.NotApplicable, Cause.Kink);

    public Verdict IfContinuous =>
        Unless(Lanes.Equal(codes, CodeOf(Status.Ok, Cause.Jump)), Status.NotApplicable, Cause.Jump);

    public Status this[int lane] => (Status)(byte)codes[lane];

    public static implicit operator Verdict(Status status) => new((double)status);

    public static double CodeOf(Status status, Reason reason) => (double)status + (reason.Code / ReasonCodes);

    public static Verdict Select(in Mask mask, in Verdict a, in Verdict b) => new(Lanes.Select(mask, a.Codes, b.Codes));

    public Verdict WithReasonOf(in Verdict other) => new(Lanes.Floor(codes) + (other.Codes - Lanes.Floor(other.Codes)));

    /// <summary>Keeps the status, and the parameters that the reason marks.</summary>
    public Verdict WithCause(Cause cause)
    {
        Lanes marks = Lanes.Floor(codes * (ReasonCodes / CauseCodes)) * (CauseCodes / ReasonCodes);
        return new(marks + ((double)cause / ReasonCodes));
    }

    public Reason ReasonIn(int lane) => new((uint)(codes[lane] % 1 * ReasonCodes));

    public Mask Is(Status status) => Lanes.Equal(Lanes.Floor(codes), (double)status);

    public Verdict Unless(in Mask condition, Status status, Reason reason = default) =>
        new(Lanes.Select(condition & IsUsable, CodeOf(status, reason), codes));

    public Verdict And(in Verdict later) => Select(IsUsable & (!later.Is(Status.Ok) | IsPlain), later, this);
}
