using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Standard coordinates, in which 0 is a law that roughly fits each lane's data and 1 is a moderate change. They follow
/// the model's <see cref="Symmetry"/>, so a search takes the same steps whatever the unit or origin of time.
/// </summary>
internal sealed class Frame
{
    // The standard deviation of ln x under a law of shape 1, such as the exponential, in a sample of ordinary size.
    private const double OrdinaryLogSpread = 1.2;

    // Where the data bound a parameter, it starts this share of their spread inside the bound.
    private const double FirstGap = 0.3;

    // A real shape does not start at 0, where formulas such as the extreme-value law's have no value.
    private const double FirstRealShape = 0.05;

    // A start outside a user's or a prior's range moves to this logit inside it.
    private const double InsideRange = 3;

    private readonly Model model;
    private readonly ParameterSpace space;
    private readonly Shear[] shears;
    private readonly Link?[] links;
    private readonly Lanes[] own;
    private Lanes logScale;

    public Frame(Model model, ParameterSpace space)
    {
        (this.model, this.space, Symmetry) = (model, space, Symmetry.Of(model));
        shears = [.. Symmetry.Roles.SelectMany((role, j) => role.ScalingBy.Take(1)
            .Where(by => space.IsPlain(j) && Symmetry.Roles[by.Parameter].ScalingBy.Length == 0)
            .Select(by => new Shear(j, by.Parameter, by.Multiple, space.Coordinates[by.Parameter])))];
        links = [.. model.Variables.Select(theta => model.Links.FirstOrDefault(link => link.Slope == theta.Index))];
        Shear[] ofLinks = [.. from link in model.Links
                              where link.Intercept is int j && space.IsPlain(j) && links[j] is null && !IsSheared(j)
                              select Shear.Of(link, space.Coordinates[link.Slope])];
        shears = [.. shears, .. ofLinks];
        (Offsets, Units, own) = (new Lanes[Size], new Lanes[Size], new Lanes[Size]);
    }

    public Symmetry Symmetry { get; }

    public int Size => space.Dimension;

    public Lanes[] Offsets { get; }

    public Lanes[] Units { get; }

    /// <summary>The logarithm of the data's own unit of time.</summary>
    public Lanes LogScale => logScale;

    /// <summary>Follows the data that the space was last loaded with.</summary>
    public void Fit()
    {
        (Lanes centre, Lanes spread) = Symmetry.FollowsOrigin ? space.Extent.Moments(ofLogarithms: false) : default;
        Lanes logWidth = 0;
        if (Symmetry.FollowsOrigin)
        {
            logScale = Elementary.Log(Lanes.Select(spread > 0, spread, Lanes.Abs(centre)));
        }
        else
        {
            (logScale, spread) = space.Extent.Moments(ofLogarithms: true);
            logWidth = OrZero(Elementary.Log(spread / OrdinaryLogSpread));
        }

        logScale = OrZero(logScale);
        for (int j = 0; j < Size; j++)
        {
            own[j] = Natural(j, centre, logWidth);
        }

        for (int j = 0; j < Size; j++)
        {
            Place(j, logWidth);
        }
    }

    /// <summary>
    /// The logarithm of the factor by which a step of 1 narrows the law, for a coordinate with no bound.
    /// </summary>
    public double Sharpening(int coordinate) => space.IsPlain(coordinate) ? -Symmetry.Roles[coordinate].Widening : 0;

    public bool IsSheared(int coordinate) =>
        Array.Exists(shears, shear => shear.Moved == coordinate && !shear.IsOfLink);

    public void CopyLane(int lane, Frame from, int fromLane)
    {
        Lanes.Doubles(ref logScale)[lane] = from.logScale[fromLane];
        for (int i = 0; i < Size; i++)
        {
            Lanes.Doubles(ref Offsets[i])[lane] = from.Offsets[i][fromLane];
            Lanes.Doubles(ref Units[i])[lane] = from.Units[i][fromLane];
        }
    }

    /// <summary>Copies the first lane to all.</summary>
    public void Broadcast()
    {
        for (int lane = 1; lane < Lanes.Count; lane++)
        {
            CopyLane(lane, this, 0);
        }
    }

    /// <summary>From standard coordinates to those of the parameter space.</summary>
    public void ToSpace(ReadOnlySpan<Lanes> standard, Span<Lanes> into)
    {
        for (int i = 0; i < Size; i++)
        {
            into[i] = Lanes.Fma(Units[i], standard[i], Offsets[i]);
        }

        foreach (Shear shear in shears)
        {
            shear.Apply(into, this);
        }
    }

    public void FromSpace(ReadOnlySpan<Lanes> point, Span<Lanes> into)
    {
        point.CopyTo(own);
        foreach (Shear shear in shears)
        {
            shear.Undo(own, this);
        }

        for (int i = 0; i < Size; i++)
        {
            into[i] = (own[i] - Offsets[i]) / Units[i];
        }
    }

    public Lanes At(ISurface surface, ReadOnlySpan<Lanes> standard, in Mask wanted)
    {
        ToSpace(standard, own);
        return surface.At(own, wanted);
    }

    /// <summary>Fills in a jet whose point and derivatives are in standard coordinates.</summary>
    public void Expand(ISurface surface, Jet jet, in Mask wanted)
    {
        jet.Point.CopyTo(own, 0);
        ToSpace(own, jet.Point);
        surface.Expand(jet, wanted);
        foreach (Shear shear in shears)
        {
            shear.PullBack(jet);
        }

        Rescale(jet, Units);
        own.CopyTo(jet.Point, 0);
    }

    /// <summary>Turns a jet in standard coordinates into one in those of the parameter space.</summary>
    public void ToSpace(Jet jet)
    {
        for (int i = 0; i < Size; i++)
        {
            own[i] = 1 / Units[i];
        }

        Rescale(jet, own);
        ToSpace(jet.Point, jet.Point);
        for (int s = shears.Length - 1; s >= 0; s--)
        {
            shears[s].PushForward(jet);
        }
    }

    private static Lanes OrZero(in Lanes value) => Lanes.Select(Lanes.IsFinite(value), value, 0);

    private static void Rescale(Jet jet, Lanes[] units)
    {
        for (int i = 0; i < units.Length; i++)
        {
            jet.Gradient[i] *= units[i];
            for (int j = 0; j <= i; j++)
            {
                jet.Hessian[j, i] = jet.Hessian[i, j] *= units[i] * units[j];
            }
        }
    }

    /// <summary>The parameter's value, or its logarithm, before any part that other parameters add.</summary>
    private Lanes Natural(int j, in Lanes centre, in Lanes logWidth)
    {
        (ParameterRole role, Parameter parameter) = (Symmetry.Roles[j], model.Parameters[j]);
        if (links[j] is { } link)
        {
            return parameter.IsOnLogScale ? (role.Scaling * logScale) - Portable.Log(link.Spread) : 0;
        }

        return role.Shift != 0 ? parameter.IsOnLogScale ? Elementary.Log(role.Shift * centre) : role.Shift * centre
            : parameter.Domain == Domain.Unit ? Elementary.Log(0.5)
            : parameter.Domain == Domain.Real && !role.IsPlace ? FirstRealShape * NaturalUnit(role, logWidth)
            : (role.Scaling * logScale) + (role.Widening * logWidth);
    }

    private Lanes NaturalUnit(ParameterRole role, in Lanes logWidth) => role is { Dimension: 0, Stretch: 0, Shift: 0 }
        ? 1
        : Elementary.Exp(((role.Shift != 0 ? 1 : role.Dimension) * logScale) + (role.Stretch * logWidth));

    private Lanes ValueOf(int j) => model.Parameters[j].IsOnLogScale ? Elementary.Exp(own[j]) : own[j];

    private void Place(int j, in Lanes logWidth)
    {
        (ParameterRole role, Coordinate coordinate) = (Symmetry.Roles[j], space.Coordinates[j]);
        Lanes natural = own[j], unit = NaturalUnit(role, logWidth);
        foreach ((int by, double multiple) in role.ScalingBy)
        {
            natural += Array.Exists(shears, shear => (shear.Moved, shear.By) == (j, by))
                ? 0
                : multiple * logScale * ValueOf(by);
        }

        bool isLogarithm = model.Parameters[j].IsOnLogScale;
        unit = !isLogarithm && links[j] is { } link ? unit / link.Spread : unit;
        if (space.IsPlain(j))
        {
            bool isLocation = isLogarithm && role.Shift != 0;
            Offsets[j] = isLocation ? Lanes.Select(natural > logScale, natural, logScale) : natural;
            Units[j] = isLocation ? Elementary.Exp(logScale - Offsets[j]) : IsSheared(j) ? unit / 2 : unit;
            return;
        }

        Lanes theta = isLogarithm ? Elementary.Exp(natural) : natural;
        Lanes size = isLogarithm && role.Shift == 0 ? theta * Lanes.Min(unit, 1) : unit;
        bool belowData = space.IsBoundBySample(j, isLower: false), aboveData = space.IsBoundBySample(j, isLower: true);
        Lanes gap = Lanes.Min(FirstGap * size, 0.5 * (coordinate.Upper - coordinate.Lower));
        Mask isLow = !(theta > coordinate.Lower), isHigh = !(theta < coordinate.Upper);
        Lanes inside = coordinate.Inverse(
            belowData ? coordinate.Upper - gap
            : aboveData ? coordinate.Lower + gap
            : Lanes.Select(isLow, coordinate.Lower + gap, Lanes.Select(isHigh, coordinate.Upper - gap, theta)));
        Lanes nearEnd = coordinate is { HasLower: true, HasUpper: true }
            ? Lanes.Select(isLow, -InsideRange, InsideRange)
            : 0;
        (Offsets[j], Units[j]) = (Lanes.Select(Lanes.IsFinite(inside), inside, nearEnd), 1);
    }
}
