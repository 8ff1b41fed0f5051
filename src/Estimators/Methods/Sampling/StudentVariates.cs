using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>One draw from the standard multivariate t, and a uniform that picks the component of a mixture.</summary>
internal abstract class StudentVariates(int dimension)
{
    /// <summary>Four or five: heavier than any exponential tail, and the density is a whole power.</summary>
    public static int Freedom(int dimension) => 4 + (dimension % 2);

    public Lanes[] Offsets { get; } = new Lanes[dimension];

    public Lanes Pick { get; protected set; }

    /// <summary>An odd dimension takes one more normal, for the fifth degree of freedom.</summary>
    protected int Normals => Offsets.Length + (Offsets.Length % 2);

    public abstract void Next();

    /// <param name="uniforms">The product of two, which gives a chi-square with four degrees of freedom.</param>
    protected void Scale(ReadOnlySpan<Lanes> normals, in Lanes uniforms)
    {
        Lanes chiSquare = -2 * Elementary.Log(uniforms);
        chiSquare += normals.Length > Offsets.Length ? normals[^1] * normals[^1] : 0;
        Lanes scale = Lanes.Sqrt(Freedom(Offsets.Length) / chiSquare);
        for (int i = 0; i < Offsets.Length; i++)
        {
            Offsets[i] = scale * normals[i];
        }
    }
}

/// <summary>Independent draws, from a stream that each lane has to itself.</summary>
internal sealed class RandomVariates(int dimension) : StudentVariates(dimension)
{
    private const int Round = 16;

    private readonly LaneBuffer normals = new(Round * (dimension + (dimension % 2))), uniforms = new(3 * Round);
    private readonly RandomLanes random = new();
    private int place;

    public void Begin(Batch batch, string purpose)
    {
        batch.Rekey(random, purpose);
        place = 0;
    }

    public Lanes Uniform() => random.Uniform();

    public override void Next()
    {
        if (place == 0)
        {
            random.Normals(normals.Span);
            random.Uniforms(uniforms.Span);
        }

        Scale(normals.Span.Slice(place * Normals, Normals), uniforms[3 * place] * uniforms[(3 * place) + 1]);
        Pick = uniforms[(3 * place) + 2];
        place = (place + 1) % Round;
    }
}

/// <summary>
/// A fixed sequence, the same in every lane, in mirrored pairs. It is spread more evenly than random draws, and what is
/// computed from it depends on the sample alone.
/// </summary>
internal sealed class EvenVariates(int dimension) : StudentVariates(dimension)
{
    private readonly List<double> table = [];
    private int index;

    // Multiples of these roots fill the cube evenly (Richtmyer's sequence).
    private static ReadOnlySpan<double> Primes => [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

    public void Begin() => index = 0;

    public override void Next()
    {
        int width = Offsets.Length + 1, start = index / 2 * width;
        if (start == table.Count)
        {
            Tabulate(first: index / 2);
        }

        double sign = index++ % 2 == 0 ? 1 : -1;
        Pick = table[start];
        for (int i = 0; i < Offsets.Length; i++)
        {
            Offsets[i] = sign * table[start + 1 + i];
        }
    }

    private void Tabulate(int first)
    {
        Lanes[] normals = [.. Enumerable.Range(0, Normals)
            .Select(axis => Special.NormalQuantileOfLog(Elementary.Log(Uniform(axis))))];
        Scale(normals, Uniform(Normals) * Uniform(Normals + 1));
        Lanes picks = Uniform(Normals + 2);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            table.Add(picks[lane]);
            table.AddRange(Offsets.Select(offset => offset[lane]));
        }

        Lanes Uniform(int axis) => Lanes.From(lane => (first + lane + 1) * Math.Sqrt(Primes[axis]) % 1);
    }
}
