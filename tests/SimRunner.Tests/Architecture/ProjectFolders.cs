using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Architecture;

/// <param name="AnyOf">One folder for a type, and all that share it for a namespace.</param>
internal sealed record FolderUse(string From, string[] AnyOf, string Example);

/// <summary>
/// Which folders of a project use which. A folder need not be a namespace, so the sources place each type.
/// </summary>
internal sealed partial record ProjectFolders(List<string> Folders, List<FolderUse> Uses)
{
    private static readonly ConcurrentDictionary<string, ProjectFolders> Loaded = [];

    public static ProjectFolders Of(string project) => Loaded.GetOrAdd(project, Load);

    private static ProjectFolders Load(string project)
    {
        var root = Repository.PathOf($"src/{project}");
        var files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Select(path => new SourceFile(
            Path.GetRelativePath(root, Path.GetDirectoryName(path)).Replace('\\', '/'),
            Path.GetFileName(path),
            File.ReadAllText(path))).ToList();
        return new([.. files.Select(file => file.Folder).Distinct()], [.. OfTypes(project, files), .. OfUsings(files)]);
    }

    private static IEnumerable<FolderUse> OfTypes(string project, List<SourceFile> files)
    {
        var folders = files.SelectMany(file => Declaration().Matches(file.Text), (file, type) => (file, type))
            .ToLookup(one => $"{one.file.Namespace}.{one.type.Groups[1]}", one => one.file.Folder);
        var types = new ArchLoader().LoadAssembly(System.Reflection.Assembly.Load($"SimFarm.{project}")).Build().Types;
        Assert.Empty(folders.Select(type => type.Key).Except(types.Select(Outermost)));
        return from type in types
               from folder in folders[Outermost(type)]
               from used in type.Dependencies.SelectMany(one => Within(one.Target, one.TargetGenericArguments))
               from other in folders[Outermost(used)]
               select new FolderUse(folder, [other], $"{type.Name} → {used.Name}");
    }

    // A constant leaves no trace in the compiled code, but its using directive shows.
    private static IEnumerable<FolderUse> OfUsings(List<SourceFile> files)
    {
        var folders = files.ToLookup(file => file.Namespace, file => file.Folder);
        return from file in files
               from directive in Using().Matches(file.Text)
               let name = directive.Groups[1].Value
               where folders.Contains(name)
               select new FolderUse(file.Folder, [.. folders[name].Distinct()], $"{file.Name} → {name}");
    }

    private static IEnumerable<IType> Within(IType type, IEnumerable<GenericArgument> arguments) =>
        [type, .. arguments.SelectMany(argument => Within(argument.Type, argument.GenericArguments))];

    private static string Outermost(IType type) => type.FullName.Split('+', '`', '[', '&')[0];

    [GeneratedRegex(
        @"^(?:internal|public) (?:\w+ )*?(?:record struct|class|record|struct|enum|interface) (\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    private sealed record SourceFile(string Folder, string Name, string Text)
    {
        public string Namespace { get; } = NamespaceLine().Match(Text).Groups[1].Value;
    }
}
