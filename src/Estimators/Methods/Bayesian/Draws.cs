using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>Draws of θ from each lane's posterior, weighted or not.</summary>
internal sealed class Draws(Workspace workspace, string purpose, int dimension, bool isWeighted)
{
    /// <summary>The most that are kept, which is about 25 MB for each parameter and thread.</summary>
    public const int Most = 100_000;

    /// <summary>For one real sample this many lanes are independent runs. Every processor has as many.</summary>
    public const int ParallelRuns = 8;

    private readonly LaneBuffer[] columns =
        [.. Enumerable.Range(0, dimension + (isWeighted ? 1 : 0)).Select(i => workspace.Buffer(purpose, i))];

    public int Count { get; private set; }

    /// <summary>Empty if all are 1.</summary>
    public Span<Lanes> Weights => isWeighted ? Of(dimension) : default;

    public Span<Lanes> Of(int parameter) => columns[parameter].Span[..Count];

    public void Resize(int count)
    {
        Count = count;
        Array.ForEach(columns, column => column.Reserve(count));
    }

    public void Read(int draw, Span<Lanes> theta)
    {
        for (int i = 0; i < dimension; i++)
        {
            theta[i] = columns[i][draw];
        }
    }

    public void Write(int draw, ReadOnlySpan<Lanes> theta)
    {
        for (int i = 0; i < dimension; i++)
        {
            columns[i][draw] = theta[i];
        }
    }

    /// <summary>
    /// The draws of the parallel runs one after another, the same in every lane, and thinned if they are too many.
    /// </summary>
    public Draws Pool()
    {
        int stride = ((Count * ParallelRuns) + Most - 1) / Most, each = Count / stride;
        var pooled = new Draws(workspace, $"pooled {purpose}", dimension, isWeighted);
        pooled.Resize(each * ParallelRuns);
        for (int column = 0; column < columns.Length; column++)
        {
            for (int draw = 0; draw < pooled.Count; draw++)
            {
                pooled.columns[column][draw] = columns[column][draw % each * stride][draw / each];
            }
        }

        return pooled;
    }

    /// <summary>By parameter, run and draw.</summary>
    public double[][][] Runs() =>
        [.. Enumerable.Range(0, dimension).Select(parameter => Enumerable.Range(0, ParallelRuns)
            .Select(run => Enumerable.Range(0, Count).Select(draw => columns[parameter][draw][run]).ToArray())
            .ToArray())];
}
