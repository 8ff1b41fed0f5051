using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Outcomes;

/// <summary>A <see cref="Status"/> for each lane. A lane keeps the first failure that it meets.</summary>
internal readonly struct Verdict(Lanes codes)
{
    public Lanes Codes => codes;

    public Mask IsUsable => codes <= (double)Status.Boundary;

    /// <summary>The verdict on anything that needs a maximum with zero slope.</summary>
    public Verdict IfInterior => Unless(Is(Status.Boundary), Status.NotApplicable);

    public Status this[int lane] => (Status)(byte)codes[lane];

    public static implicit operator Verdict(Status status) => new((double)status);

    public static Verdict Select(in Mask mask, in Verdict a, in Verdict b) => new(Lanes.Select(mask, a.Codes, b.Codes));

    public Mask Is(Status status) => Lanes.Equal(codes, (double)status);

    public Verdict Unless(in Mask condition, Status status) => new(Lanes.Select(condition & IsUsable, (double)status, codes));

    public Verdict And(in Verdict later) => Select(IsUsable & !later.Is(Status.Ok), later, this);
}
