namespace SimFarm.Estimators.Numerics;

/// <summary>Fixed ways to spread numbers evenly, with no random stream.</summary>
internal static class Scattering
{
    private static ReadOnlySpan<double> Primes => [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

    /// <summary>The output function of SplitMix64. It maps only 0 to 0.</summary>
    public static ulong SplitMix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>
    /// One coordinate of a point in a sequence that fills the cube from −1 to 1, by multiples of irrationals.
    /// </summary>
    public static double InCube(int point, int axis) => (2 * (point * Math.Sqrt(Primes[axis]) % 1)) - 1;
}
