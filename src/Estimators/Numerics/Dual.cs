namespace SimFarm.Estimators.Numerics;

/// <summary>
/// A number that carries derivatives through a calculation, in as many directions as its type is nested.
/// </summary>
internal interface IDual<T> where T : struct, IDual<T>
{
    Lanes Value { get; }

    /// <summary>The derivative in all its directions at once.</summary>
    Lanes Highest { get; }

    /// <summary>The sum of the sizes of the value and of all derivatives.</summary>
    Lanes Size { get; }

    static abstract T operator +(in T a, in T b);

    static abstract T operator -(in T a, in T b);

    static abstract T operator *(in T a, in T b);

    static abstract T operator /(in T a, in T b);

    static abstract T operator +(in T a, in Lanes b);

    static abstract T operator *(in T a, in Lanes b);

    /// <param name="slopes">Its slope in each direction.</param>
    static abstract T Linear(in Lanes value, ReadOnlySpan<Lanes> slopes);

    static abstract T Select(in Mask mask, in T a, in T b);

    /// <summary>A function of this number, from that function's value and derivatives at <see cref="Value"/>.</summary>
    T Through(ReadOnlySpan<Lanes> derivatives);
}

/// <summary>A <see cref="IDual{T}"/> without any direction.</summary>
internal readonly struct Primal(in Lanes value) : IDual<Primal>
{
    private readonly Lanes value = value;

    public Lanes Value => value;

    public Lanes Highest => value;

    public Lanes Size => Lanes.Abs(value);

    public static Primal operator +(in Primal a, in Primal b) => new(a.value + b.value);

    public static Primal operator -(in Primal a, in Primal b) => new(a.value - b.value);

    public static Primal operator *(in Primal a, in Primal b) => new(a.value * b.value);

    public static Primal operator /(in Primal a, in Primal b) => new(a.value / b.value);

    public static Primal operator +(in Primal a, in Lanes b) => new(a.value + b);

    public static Primal operator *(in Primal a, in Lanes b) => new(a.value * b);

    public static Primal Linear(in Lanes value, ReadOnlySpan<Lanes> slopes) => new(value);

    public static Primal Select(in Mask mask, in Primal a, in Primal b) => new(Lanes.Select(mask, a.value, b.value));

    public Primal Through(ReadOnlySpan<Lanes> derivatives) => new(derivatives[0]);
}

/// <summary>Adds one direction to those of <typeparamref name="T"/>.</summary>
internal readonly struct Dual<T>(in T level, in T slope) : IDual<Dual<T>> where T : struct, IDual<T>
{
    private readonly T level = level, slope = slope;

    public Lanes Value => level.Value;

    public Lanes Highest => slope.Highest;

    public Lanes Size => level.Size + slope.Size;

    public static Dual<T> operator +(in Dual<T> a, in Dual<T> b) => new(a.level + b.level, a.slope + b.slope);

    public static Dual<T> operator -(in Dual<T> a, in Dual<T> b) => new(a.level - b.level, a.slope - b.slope);

    public static Dual<T> operator *(in Dual<T> a, in Dual<T> b) =>
        new(a.level * b.level, (a.level * b.slope) + (a.slope * b.level));

    public static Dual<T> operator /(in Dual<T> a, in Dual<T> b)
    {
        T ratio = a.level / b.level;
        return new(ratio, (a.slope - (ratio * b.slope)) / b.level);
    }

    public static Dual<T> operator +(in Dual<T> a, in Lanes b) => new(a.level + b, a.slope);

    public static Dual<T> operator *(in Dual<T> a, in Lanes b) => new(a.level * b, a.slope * b);

    public static Dual<T> Linear(in Lanes value, ReadOnlySpan<Lanes> slopes) =>
        new(T.Linear(value, slopes[1..]), default(T) + slopes[0]);

    public static Dual<T> Select(in Mask mask, in Dual<T> a, in Dual<T> b) =>
        new(T.Select(mask, a.level, b.level), T.Select(mask, a.slope, b.slope));

    public Dual<T> Through(ReadOnlySpan<Lanes> derivatives) =>
        new(level.Through(derivatives), level.Through(derivatives[1..]) * slope);
}
