namespace SimFarm.Estimators.Search;

/// <summary>
/// The rules of the search, and the numbers in them.
/// <list type="number">
/// <item>All work is in the standard coordinates of a <see cref="Frame"/>.</item>
/// <item>
/// A model of smooth families with one or two parameters gets one climb, from the centre or from the peak of its
/// <see cref="Guide"/>. If that finds a maximum, it stands. A distance also climbs from each of a small sample's
/// <see cref="Stretches"/>.
/// </item>
/// <item>Any other sample is explored from many <see cref="Starts"/>, in waves, on thinned data.</item>
/// <item>The best findings are finished on the whole data, and tested there, by <see cref="Summit"/>.</item>
/// <item>The highest that passes is the estimate. If the surface is higher where there is no maximum,
/// it says so.</item>
/// </list>
/// The counts and step rules are the cheapest that kept the search level with a far longer one on simulated samples.
/// </summary>
internal static class SearchRules
{
    /// <summary>Heights closer than this are equal. It is far below what a likelihood ratio could show.</summary>
    public const double SameHeight = 1e-6;

    /// <summary>The height of a root: a hundred times the gain that a climb may leave at a peak.</summary>
    public const double Solved = -1e-9;

    /// <summary>Of ℓ, as a share: some tens of units in the last place, from its sum.</summary>
    public const double Rounding = 1e-14;

    /// <summary>
    /// With less than this left to gain, a step is taken on trust, since rounding could hide its gain.
    /// </summary>
    public const double NearTop = 1e-6;

    /// <summary>A curvature this small beside the largest is rounding.</summary>
    public const double FlatShare = 1e-13;

    /// <summary>A standard error of 1e-9 of the data's spread is a spike, as where all times are tied.</summary>
    public const double Sharpest = 1e18;

    /// <summary>
    /// So is a law that is narrower than the data by e to this power. Its terms cancel, and leave 1e-7 of rounding in
    /// ℓ.
    /// </summary>
    public const double MostSharpening = 16;

    /// <summary>Products of three such numbers are still doubles.</summary>
    public const double LargestDerivative = 1e100;

    /// <summary>A longer first step can pass over a shallow peak near the centre.</summary>
    public const double FirstRadius = 0.5, LargestRadius = 32;

    /// <summary>
    /// The radius doubles after a step that gains this share of what it should, and shrinks after a loss.
    /// </summary>
    public const double GoodShare = 0.4, Shrink = 0.3;

    /// <summary>
    /// Where the surface curves upward, a step is this many of Newton's, and long enough to leave a saddle.
    /// </summary>
    public const double ConvexStretch = 3, LeastEscape = 0.3;

    /// <summary>
    /// A step mostly along a ridge may lose this much and still be corrected, twice at most, as long as each correction
    /// wins back half.
    /// </summary>
    public const double DeepestDetour = 30, MostCorrections = 2, Recovery = 0.5, CorrectShare = 0.3;

    /// <summary>
    /// A climb is running off if it is this far out and Newton's step stays this long, twice in a row.
    /// </summary>
    public const double RidgeDistance = 5, RidgeStep = 0.2, IdleSteps = 1;

    /// <summary>Beyond this distance a typed formula may cancel, and the frame's unit may be too short.</summary>
    public const double FarOut = 12;

    /// <summary>
    /// Of the distance. On the way to a limit that it nears as 1/distance, Newton's step is half of it.
    /// </summary>
    public const double Receding = 0.15;

    /// <summary>Steps that shrink faster than this are nearing a peak, however far out it is.</summary>
    public const double Slowing = 0.75;

    /// <summary>
    /// A held coordinate is let go when the others have this little left to gain, or after so many steps.
    /// </summary>
    public const double NearRidge = 0.3, MostHeldSteps = 10;

    /// <summary>
    /// How far out along a ridge the two rounds of held climbs start. Small shapes act sooner than large ones.
    /// </summary>
    public const double NearStart = 4, FarStart = 10, Downward = 0.7;

    /// <summary>A real shape, such as the extreme-value index, changes a law as much in a tenth of that.</summary>
    public const double RealShape = 0.1;

    /// <summary>An end of the support starts this close to the data, in logarithms, to show a pole there.</summary>
    public const double NearData = 24;

    /// <summary>
    /// The slope jumps by less than the first between most ripples, and by the second between close ones.
    /// </summary>
    public const double RippleSlope = 1, SmallRippleSlope = 0.2;

    /// <summary>The reach of scattered starts.</summary>
    public const double Scatter = 2.5;

    /// <summary>A climb is dropped when Newton's step lands this close to a known peak.</summary>
    public const double KnownPeak = 0.5;

    /// <summary>
    /// Or when it is this far out, has little to gain, and points at a known limit within this cosine.
    /// </summary>
    public const double KnownDistance = 3, KnownPromise = 0.3, KnownRidge = 0.97;

    /// <summary>Or when it is below a known peak by this many times what it promises, and by this much more.</summary>
    public const double HopelessFactor = 50, HopelessGap = 0.1;

    /// <summary>Climbs for a law with components: in the first wave, and in all.</summary>
    public const int FirstSplits = 4, Splits = 30;

    /// <summary>
    /// Further climbs for one real sample, or when nothing was found. A law with components gets twice as many.
    /// </summary>
    public const int Thorough = 60;
}
