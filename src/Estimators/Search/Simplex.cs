using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.Estimators.Search;

/// <summary>Runs a <see cref="SimplexClimb"/> in each lane, with one evaluation of the surface for them all.</summary>
internal sealed class Simplex(Frame frame, ParameterSpace space)
{
    private readonly Lanes[] point = new Lanes[frame.Size];

    /// <summary>Moves <paramref name="top"/>, and changes the verdict, in the lanes that reach a maximum.</summary>
    public Verdict Polish(ISurface surface, Jet top, Mask wanted, in Verdict before)
    {
        top.Point.CopyTo(point, 0);
        SimplexClimb?[] climbs = [.. Enumerable.Range(0, Lanes.Count)
            .Select(lane => wanted[lane] ? new SimplexClimb([.. point.Select(value => value[lane])], space) : null)];
        IEnumerator<double[]>?[] asking = [.. climbs.Select(climb => climb?.Points().GetEnumerator())];
        for (Mask running = Ask(asking); running.Any; running = Ask(asking))
        {
            Lanes heights = frame.At(surface, point, running);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                climbs[lane]?.Answer =
                    heights[lane] < double.PositiveInfinity ? heights[lane] : double.NegativeInfinity;
            }
        }

        Lanes codes = before.Codes, values = top.Value;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (climbs[lane] is { Status: Status status } climb)
            {
                Lanes.Doubles(ref codes)[lane] =
                    Verdict.CodeOf(status, status == Status.Ok ? climb.Corner : Cause.None);
                Lanes.Doubles(ref values)[lane] = climb.Height;
                Put(climb.Best, top.Point, lane);
            }
        }

        top.Value = values;
        return new(codes);
    }

    private static void Put(double[] values, Lanes[] into, int lane)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Lanes.Doubles(ref into[i])[lane] = values[i];
        }
    }

    private Mask Ask(IEnumerator<double[]>?[] asking)
    {
        Lanes asks = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (asking[lane]?.MoveNext() == true)
            {
                Put(asking[lane]!.Current, point, lane);
                Lanes.Doubles(ref asks)[lane] = 1;
            }
        }

        return asks > 0;
    }
}
