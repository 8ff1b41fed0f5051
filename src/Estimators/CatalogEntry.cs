namespace SimFarm.Estimators;

/// <summary>An entry that is written down as a value.</summary>
internal abstract record CatalogEntry(string Name) : ICatalogEntry
{
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public string Description { get; init; } = "";

    public string Label { get => field ?? Name; init; }

    public string Phrase { get => field ?? Label; init; }

    public string? Citation { get; init; }
}
