using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>The inverse of an increasing function, differentiated implicitly. Infinite beyond its range.</summary>
internal sealed class Root : Routine
{
    // The unknown is a logarithm, and a double holds no number whose logarithm lies much further out.
    private const double Farthest = 700;

    // Of a Newton step. One more follows, which squares it to the rounding error.
    private const double Tolerance = 1e-8;

    private readonly CodeCache compiled = new();
    private readonly Closure closure;

    private Root(Closure closure)
        : base(closure.Bodies[0].Digest) => this.closure = closure;

    private Expr Body => closure.Bodies[0];

    /// <summary>Where <paramref name="increasing"/> has the given value.</summary>
    public static Expr Of(Expr increasing, Variable unknown, Expr value)
    {
        var closure = Closure.Of([increasing], unknown);
        return new Root(closure).Call(0, closure.ArgumentsWith(value));
    }

    public override Expr Partial(Function call, int argument) =>
        new Substitution([call, .. call.Arguments.Skip(1)]).Of(
            (argument == 0 ? 1 : -Body.Derivative(closure.Variables[argument])) / Body.Derivative(Inner));

    public override RoutineRun Prepare(IReadOnlyList<int> outputs)
    {
        var kernel = new Kernel(compiled.Get("root", () => [Body, Body.Derivative(Inner)]));
        Lanes wanted = default;
        Increasing step = NewtonStep;
        return (arguments, results) =>
        {
            kernel.Set(arguments);
            wanted = arguments[0];
            Mask isValid = Lanes.IsFinite(wanted);
            Lanes root = RootFinder.Solve(step, 0, -Farthest, Farthest, Tolerance, isValid);
            results[0] = Lanes.Select(
                isValid, Lanes.Select(Lanes.Abs(root) < Farthest - 1, root, root * double.PositiveInfinity), wanted);
        };

        // In the unknown's own unit, so that one tolerance serves every scale.
        Lanes NewtonStep(in Lanes x, in Mask searching, out Lanes slope)
        {
            kernel.Set(Inner.Index, x);
            kernel.Run();
            slope = 1;
            return (kernel[0] - wanted) / Lanes.Abs(kernel[1]);
        }
    }
}
