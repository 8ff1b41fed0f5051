namespace SimFarm.Estimators.Search;

/// <summary>How long a climb goes on. Distances are in standard coordinates, and gains in units of ℓ.</summary>
internal sealed record Patience
{
    public static Patience Full { get; } = new() { LooksFar = true };

    /// <summary>For a climb in a <see cref="FarView"/>, where a peak may be barely higher than a limit.</summary>
    public static Patience InFarView { get; } = new() { Flat = 1e-8, LevelGain = 1e-10, MostSteps = 60 };

    /// <summary>
    /// A prior as vague as gamma(1e-6, 1e-6) has a mode that flat, and a prior may lie far from the data.
    /// </summary>
    public static Patience Posterior { get; } =
        new() { Flat = 1e-10, LevelGain = 1e-11, Farthest = 1e4, KeepsOffWalls = true };

    /// <summary>For a climb that starts where exploring ended, and so has little way left.</summary>
    public static Patience Finishing { get; } = new() { RidgeGain = 1e-6, Far = 20, MostSteps = 40 };

    /// <summary>
    /// For a <see cref="Guide"/>, whose peak is itself up to a standard error from the one that is wanted.
    /// </summary>
    public static Patience Guiding { get; } = new() { Precision = 1, RestingStep = 0.3, CalmSteps = 0, MostSteps = 12 };

    /// <summary>
    /// For a guide with the same root, which the last step then has to all the digits that are needed.
    /// </summary>
    public static Patience Solving { get; } =
        new() { Precision = 1e-6, CalmSteps = 0, RidgeGain = 1e-4, MostSteps = 20 };

    /// <summary>Enough to tell peaks apart and to rank them.</summary>
    public static Patience Exploring { get; } = new()
    {
        Precision = 1e-5,
        RestingStep = 0.03,
        LevelGain = 1e-6,
        RidgeGain = 1e-4,
        Far = 20,
        MostSteps = 70,
        ShortestStep = 1e-5,
        SmallShare = 0.01,
    };

    /// <summary>
    /// Only the height matters, which the last step makes right to about 1e-7, and the other parameters may be far out.
    /// </summary>
    public static Patience Profile { get; } = new()
    {
        Precision = 1e-4,
        RestingStep = 0.1,
        CalmSteps = 0,
        Flat = 1e-9,
        LevelGain = 1e-8,
        RidgeGain = 1e-5,
        Farthest = 1e10,
        MostSteps = 25,
        ShortestStep = 1e-9,
    };

    /// <summary>
    /// The same where the curvature is not needed. The last step squares what is left, to about 1e-8.
    /// </summary>
    public Patience ForPlaceOnly => this with { Precision = 1e-8, RestingStep = 1e-4 };

    /// <summary>
    /// Twice the gain left at a peak. This leaves it 3e-6 standard errors away, before the last step.
    /// </summary>
    public double Precision { get; init; } = 1e-11;

    /// <summary>
    /// At a peak Newton's step is shorter than this. On the way to a limit it stays long, however little it gains.
    /// </summary>
    public double RestingStep { get; init; } = 1e-3;

    /// <summary>How many more steps must be calm where the least curvature could be that of a curved ridge.</summary>
    public int CalmSteps { get; init; } = 2;

    /// <summary>A curvature below this is none: it would mean a standard error of 1,000 in a logarithm.</summary>
    public double Flat { get; init; } = 1e-6;

    /// <summary>A surface that promises less is level.</summary>
    public double LevelGain { get; init; } = 1e-9;

    /// <summary>A climb that is running outward along a ridge ends when it promises less.</summary>
    public double RidgeGain { get; init; }

    /// <summary>A parameter that has grown by a factor of e to this power has run off.</summary>
    public double Farthest { get; init; } = 200;

    /// <summary>So has a shape that is this far out, if Newton's step would take it much further still.</summary>
    public double Far { get; init; } = double.PositiveInfinity;

    public int MostSteps { get; init; } = 300;

    /// <summary>
    /// Whether a point inside, with a curvature, serves better than a maximum on one of the <see cref="Walls"/>.
    /// </summary>
    public bool KeepsOffWalls { get; init; }

    /// <summary>Whether a climb that ends far out without a peak goes on in a <see cref="FarView"/>.</summary>
    public bool LooksFar { get; init; }

    /// <summary>How exactly the principal axes are found: see <see cref="Numerics.Spectrum.Decompose"/>.</summary>
    public double SmallShare { get; init; } = 1e-4;

    /// <summary>A climb that must step shorter than this to gain has stalled.</summary>
    public double ShortestStep { get; init; } = 1e-12;
}
