namespace SimFarm.Estimators.Numerics;

/// <summary>A smooth function on [−1, 1], a different one in each lane, as a Chebyshev series.</summary>
internal sealed class Chebyshev
{
    private readonly Lanes[] coefficients;

    public Chebyshev(int terms, Func<double, Lanes> function)
    {
        coefficients = new Lanes[terms];
        for (int node = 0; node < terms; node++)
        {
            Elementary.SinCosPi((node + 0.5) / terms, out _, out Lanes cosine);
            double x = cosine[0], previous = x, polynomial = 1;
            Lanes value = function(x) * (2.0 / terms);
            for (int degree = 0; degree < terms; degree++)
            {
                coefficients[degree] += value * polynomial;
                (previous, polynomial) = (polynomial, (2 * x * polynomial) - previous);
            }
        }
    }

    /// <summary>By Clenshaw's recurrence.</summary>
    public Lanes At(in Lanes x)
    {
        Lanes next = 0, afterNext = 0, twice = x + x;
        for (int degree = coefficients.Length - 1; degree > 0; degree--)
        {
            (next, afterNext) = (Lanes.Fma(twice, next, coefficients[degree] - afterNext), next);
        }

        return Lanes.Fma(x, next, (0.5 * coefficients[0]) - afterNext);
    }
}
