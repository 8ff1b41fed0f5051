using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// A law of the numbers withdrawn at each failure. They do not depend on the lifetimes, so they are drawn beforehand
/// and leave the likelihood as it is. A unit is spare if the test does not need it to reach its planned failure.
/// </summary>
internal abstract record RandomRemovals
{
    public const string BinomialName = "binomial", UniformName = "uniform";

    /// <summary>Takes the same amount of randomness in every call. What is not dealt out stays to the end.</summary>
    public abstract void Draw(RandomLanes random, int spare, Span<Lanes> counts);

    /// <summary>At each failure, each spare unit leaves with the same chance.</summary>
    public sealed record Binomial(double Chance) : RandomRemovals
    {
        private readonly double meanStay =
            Chance == 0 ? double.PositiveInfinity : Chance == 1 ? 0 : -1 / Elementary.Log1P(-Chance)[0];

        // The number of failures that a spare unit stays for is geometric.
        public override void Draw(RandomLanes random, int spare, Span<Lanes> counts)
        {
            counts.Clear();
            Span<double> cells = Lanes.Doubles(counts);
            for (int unit = 0; unit < spare; unit++)
            {
                Lanes stay = random.Exponential() * meanStay;
                ReadOnlySpan<double> stays = Lanes.Doubles(ref stay);
                for (int lane = 0; lane < stays.Length; lane++)
                {
                    if (stays[lane] < counts.Length)
                    {
                        cells[((int)stays[lane] * Lanes.Count) + lane]++;
                    }
                }
            }
        }
    }

    /// <summary>At each failure, any number of the spare units is equally likely to leave.</summary>
    public sealed record Uniform : RandomRemovals
    {
        public override void Draw(RandomLanes random, int spare, Span<Lanes> counts)
        {
            random.Uniforms(counts);
            Lanes left = spare;
            foreach (ref Lanes count in counts)
            {
                count = Lanes.Min(Lanes.Floor(count * (left + 1)), left);
                left -= count;
            }
        }
    }
}
