using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>Names files after titles, and never gives the same name twice.</summary>
internal sealed class FileNames
{
    private readonly Dictionary<string, int> uses = [];

    /// <summary>No title gives an underscore, so a numbered name cannot meet another's.</summary>
    public string Take(string title)
    {
        string name = Wording.FileName(title);
        int use = uses[name] = uses.GetValueOrDefault(name) + 1;
        return use > 1 ? $"{name}_{use}" : name;
    }
}
