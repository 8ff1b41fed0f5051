using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// A node of an expression graph, simplified as it is built. Nodes of equal structure are equal, which is how common
/// subexpressions are found; the digest also orders terms, so that rounding is the same in every process.
/// </summary>
internal abstract class Expr(ulong digest, Uses uses, Bounds bounds)
{
    public ulong Digest { get; } = digest;

    public Uses Uses { get; } = uses;

    public Bounds Bounds { get; } = bounds;

    public bool VariesByRow => Uses.HasFlag(Uses.Row);

    /// <summary>A sum's terms, a product's bases or a function's arguments.</summary>
    public IEnumerable<Expr> Parts => this switch
    {
        Sum sum => sum.Terms.Select(term => term.Value),
        Product product => product.Factors.Select(factor => factor.Base),
        Function function => function.Arguments,
        _ => [],
    };

    public bool HasExponentialFactor => Sum.AsTerm(this).Value switch
    {
        Product product => product.Factors.Any(factor => factor.Base is Function { Op: Op.Exp }),
        var single => single is Function { Op: Op.Exp },
    };

    public static implicit operator Expr(double value) => new Constant(value);

    public static Expr operator +(Expr a, Expr b) => Sum.Of([new(1, a), new(1, b)]);

    public static Expr operator -(Expr a, Expr b) => Sum.Of([new(1, a), new(-1, b)]);

    public static Expr operator -(Expr a) => Sum.Of([new(-1, a)]);

    public static Expr operator *(Expr a, Expr b) => Product.Of([new(a, 1), new(b, 1)]);

    public static Expr operator /(Expr a, Expr b) => Product.Of([new(a, 1), new(b, -1)]);

    public static Expr Exp(Expr z) => TailRewrites.Exp(z);

    public static Expr Log(Expr a) => TailRewrites.Log(a);

    public static Expr Log1MExp(Expr z) => TailRewrites.Log1MExp(z);

    /// <summary>A high power of a ratio stays whole, since its parts may overflow where it does not.</summary>
    public static Expr Pow(Expr a, Expr b) =>
        b is Constant exponent
            && !(Math.Abs(exponent.Value) > 8 && a is Product or Sum { Offset: 0 } && a.Bounds.IsPositive)
            ? Product.Of([new(a, exponent.Value)])
            : Exp(b * Log(a));

    public static Expr IfNegative(Expr test, Expr then, Expr otherwise) =>
        test.Bounds.Upper < 0 ? then
        : test.Bounds.IsPositive || then.Equals(otherwise) ? otherwise
        : Of(Op.IfNegative, test, then, otherwise);

    /// <summary>
    /// A choice that only gives a function its value outside its own range, where a sound formula seldom goes. It is
    /// marked by an order of 1, so that a search does not take it for a kink.
    /// </summary>
    public static Expr Guard(Expr distance, Expr outside, Expr inside) =>
        distance.Bounds.Upper < 0 ? outside
        : distance.Bounds.IsPositive ? inside
        : new Function(Op.IfNegative, 1, [distance, outside, inside]);

    /// <summary>Applies a function as it stands, with no rewriting.</summary>
    public static Expr Of(Op op, params Expr[] arguments) => new Function(op, 0, arguments);

    public Expr Derivative(Variable variable) => new Differentiator(variable).Of(this);

    public Expr Substitute(Variable variable, Expr value) => new Substitution(variable, value).Of(this);

    public bool DependsOn(Variable variable) => (Uses & variable.Own) != 0;

    public bool Contains(Func<Expr, bool> test)
    {
        HashSet<Expr> seen = [];
        return Visit(this);

        bool Visit(Expr node) => seen.Add(node) && (test(node) || node.Parts.Any(Visit));
    }

    /// <summary>Each function in it once, the outer before the inner.</summary>
    public List<Function> Functions()
    {
        HashSet<Expr> seen = [];
        return [.. Visit(this).OfType<Function>()];

        IEnumerable<Expr> Visit(Expr node) => seen.Add(node) ? node.Parts.SelectMany(Visit).Prepend(node) : [];
    }

    public sealed override bool Equals(object? obj) => obj is Expr other && other.Digest == Digest;

    public sealed override int GetHashCode() => (int)Digest;

    /// <summary>Chains values through the SplitMix64 finaliser.</summary>
    public static ulong Mix(ulong kind, params IEnumerable<ulong> parts) =>
        parts.Aggregate(kind, (state, part) => Scattering.SplitMix((state * 0x9E3779B97F4A7C15) + part + 1));

    protected static ulong Bits(double value) => BitConverter.DoubleToUInt64Bits(value + 0.0);

    protected static Uses Union(IEnumerable<Expr> parts) =>
        parts.Aggregate(Uses.None, (uses, part) => uses | part.Uses);
}
