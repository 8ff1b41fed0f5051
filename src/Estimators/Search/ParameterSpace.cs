using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Search;

/// <summary>
/// The values of θ that the family, the prior and the sample leave open, each parameter as a <see cref="Coordinate"/>.
/// An end of the support that depends on one parameter becomes a bound on that parameter.
/// </summary>
internal sealed class ParameterSpace
{
    // In units of a coordinate: off the kink at the outermost failure, and about as far as the next lies from it.
    private const double Clearance = 0.1;

    private readonly Bounds[] ranges;
    private readonly bool[] isPlain;
    private readonly List<SampleBound> sampleBounds = [], passable = [];

    /// <param name="leavesRoomAt">Which ends must leave the data inside, if not all.</param>
    public ParameterSpace(Model model, IEnumerable<Bounds>? within = null, Predicate<SupportEnd>? leavesRoomAt = null)
    {
        ranges = [.. within ?? model.Parameters.Select(parameter => parameter.Bounds)];
        Walls = Array.FindAll(SupportEnd.Of(model), end =>
        {
            bool binds = leavesRoomAt?.Invoke(end) != false;
            return !AddSampleBound(model, end, binds ? sampleBounds : passable) && binds;
        });
        HasPassableEnds = SupportEnd.Of(model).Any(end => leavesRoomAt?.Invoke(end) == false);
        Coordinates = [.. ranges.Select((range, i) => new Coordinate(
            double.IsFinite(range.Lower) || IsBoundBySample(i, isLower: true),
            double.IsFinite(range.Upper) || IsBoundBySample(i, isLower: false))
        {
            Lower = range.Lower,
            Upper = range.Upper,
        })];
        isPlain = [.. ranges.Select((range, i) => !sampleBounds.Exists(bound => bound.Parameter == i)
            && range == (model.Parameters[i].IsOnLogScale ? Bounds.Positive : Bounds.Real))];
    }

    public Coordinate[] Coordinates { get; }

    /// <summary>The ends of the support that are no bound on one parameter.</summary>
    public SupportEnd[] Walls { get; }

    /// <summary>Whether an end of the support may leave failures outside.</summary>
    public bool HasPassableEnds { get; }

    public int Dimension => ranges.Length;

    public SampleExtent Extent { get; private set; } = new();

    /// <summary>Where the sample contradicts every value that the prior allows.</summary>
    public Mask IsEmpty { get; private set; }

    /// <summary>Whether the coordinate is a real parameter itself, or the logarithm of a positive one.</summary>
    public bool IsPlain(int parameter) => isPlain[parameter];

    public bool IsBoundBySample(int parameter, bool isLower) =>
        sampleBounds.Exists(bound => bound.Parameter == parameter && bound.IsLower == isLower);

    /// <summary>Where the loaded sample confines the parameter more than its own range does.</summary>
    public Mask EndsAtSample(int parameter, bool isLower) => isLower
        ? Coordinates[parameter].Lower > ranges[parameter].Lower
        : Coordinates[parameter].Upper < ranges[parameter].Upper;

    public void Load(SampleExtent extent)
    {
        (Extent, IsEmpty) = (extent, Mask.None);
        foreach (SampleBound bound in sampleBounds)
        {
            (Coordinates[bound.Parameter].Lower, Coordinates[bound.Parameter].Upper) =
                (ranges[bound.Parameter].Lower, ranges[bound.Parameter].Upper);
        }

        foreach (SampleBound bound in sampleBounds)
        {
            (Coordinate coordinate, bool isLower, Lanes value) =
                (Coordinates[bound.Parameter], bound.IsLower, bound.In(extent));

            // A sample with no failure sets no bound, yet the coordinate needs a finite one.
            value = Lanes.Select(Lanes.IsFinite(value), value, isLower ? -1e100 : 1e100);
            coordinate.Lower = isLower ? Lanes.Max(value, coordinate.Lower) : coordinate.Lower;
            coordinate.Upper = isLower ? coordinate.Upper : Lanes.Min(value, coordinate.Upper);
        }

        foreach (Coordinate coordinate in Coordinates)
        {
            IsEmpty |= coordinate.Lower >= coordinate.Upper;
        }
    }

    /// <summary>Moves a point so that the ends which may pass failures leave all of them inside.</summary>
    /// <param name="units">Of each coordinate.</param>
    public void MakeRoom(Span<Lanes> point, ReadOnlySpan<Lanes> units)
    {
        foreach (SampleBound bound in passable)
        {
            (int i, double side) = (bound.Parameter, bound.IsLower ? 1 : -1);
            Lanes clear = Coordinates[i].Inverse(bound.In(Extent)) + (side * Clearance * units[i]);
            point[i] = Lanes.Select(Lanes.IsFinite(clear) & side * (clear - point[i]) > 0, clear, point[i]);
        }
    }

    public void ToTheta(ReadOnlySpan<Lanes> point, Span<Lanes> theta)
    {
        for (int i = 0; i < Dimension; i++)
        {
            theta[i] = Coordinates[i].Value(point[i]);
        }
    }

    private static bool AddSampleBound(Model model, SupportEnd end, List<SampleBound> bounds)
    {
        if (model.Variables.Where(end.Position.DependsOn).ToArray() is [Variable parameter]
            && end.Position.Derivative(parameter).Bounds is var slope && (slope.IsPositive || slope.IsNegative)
            && Inversion.Solve(end.Position, end.Limit, parameter) is { } bound)
        {
            var kernel = new Kernel(model.Compiled.Get($"bound {end.Limit.Index}", () => [bound]));
            bounds.Add(new(parameter.Index, slope.IsPositive != end.IsLower, end, kernel));
            return true;
        }

        return false;
    }

    private sealed record SampleBound(int Parameter, bool IsLower, SupportEnd End, Kernel Value)
    {
        public Lanes In(SampleExtent extent)
        {
            Value.Set(End.Limit.Index, End.LimitIn(extent));
            Value.Run();
            return Value[0];
        }
    }
}
