namespace SimFarm.Scenarios;

/// <summary>A spot in an input file. Lines and columns count from 1; 0 means unknown.</summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public InputException Error(string cause) => new(Note(cause)) { Place = this };

    public string Note(string remark) => $"{this}: {remark}";

    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}
