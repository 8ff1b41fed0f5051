namespace SimFarm.Estimators.Formulas;

/// <summary>A formula as it was typed. Operators are applications named + - * / ^ and neg.</summary>
internal abstract record Syntax(int Position)
{
    public const string Negation = "neg";

    /// <summary>The name given to this argument, as in gamma(shape=2).</summary>
    public string? Label { get; init; }

    public virtual int Depth => 0;

    public DefinitionException Error(string message) => new(message) { Position = Position };

    public sealed record Number(double Value, int Position) : Syntax(Position);

    public sealed record Name(string Text, int Position) : Syntax(Position);

    public sealed record Application(string Function, IReadOnlyList<Syntax> Arguments, int Position) : Syntax(Position)
    {
        public override int Depth { get; } = 1 + Arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max();
    }
}
