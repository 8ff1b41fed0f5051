namespace SimFarm.Estimators;

/// <summary>
/// A formula, plan, prior or option that makes no sense. The reader of a file adds the file and line.
/// </summary>
internal sealed class DefinitionException(string message) : Exception(message)
{
    /// <summary>The setting at fault, where the definition has several.</summary>
    public string? Key { get; init; }

    /// <summary>The family, parameter, part or formula at fault, where the definition has several.</summary>
    public object? Subject { get; init; }

    /// <summary>The offset of the fault in the setting's text.</summary>
    public int? Position { get; init; }
}
