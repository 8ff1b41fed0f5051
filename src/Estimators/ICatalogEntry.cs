namespace SimFarm.Estimators;

/// <summary>
/// What the readers, the schema, <c>list</c> and the reports know of a family, scheme, method, interval, loss, prior or
/// target. None of them keeps a list of its own.
/// </summary>
internal interface ICatalogEntry
{
    /// <summary>As files and results spell it.</summary>
    string Name { get; }

    /// <summary>Other spellings that a file may use.</summary>
    IReadOnlyList<string> Aliases { get; }

    /// <summary>What it is, or its formula, for <c>list</c> and the schema.</summary>
    string Description { get; }

    /// <summary>Its name in a table or a legend, such as "MPS".</summary>
    string Label { get; }

    /// <summary>Its name in a sentence, such as "maximum product of spacings".</summary>
    string Phrase { get; }

    /// <summary>Authors and year, such as "Cheng and Amin, 1983". Null for what is common knowledge.</summary>
    string? Citation { get; }
}
