namespace SimFarm.Scenarios;

/// <summary>A fault in what the user wrote. The message is finished text: it names the place and the cause.</summary>
internal class InputException : Exception
{
    public InputException(string message)
        : base(message)
    {
    }

    public InputException(string message, Exception cause)
        : base(message, cause)
    {
    }

    private InputException(List<InputException> several)
        : base(string.Join('\n', several.Select(fault => fault.Message))) => Faults = several;

    /// <summary>The single faults that it stands for. Mostly that is itself alone.</summary>
    public IReadOnlyList<InputException> Faults { get => field ?? [this]; }

    public Place? Place { get; init; }

    /// <summary>Whether the mapping at that place lacks a key.</summary>
    public bool IsOmission { get; init; }

    /// <summary>The word that was meant, if the one at that place is a slip of the fingers.</summary>
    public string? Correction { get; init; }

    public static InputException Of(IEnumerable<InputException> faults) =>
        faults.SelectMany(fault => fault.Faults).ToList() is var all && all is [var only] ? only : new(all);
}
