namespace Tori.Cli;

/// <summary>
/// The files that a command is to write. They are checked before any work is done,
/// so that neither a result nor an input is lost to a typo.
/// </summary>
internal sealed class Destinations(CommandLine line, Terminal terminal)
{
    private readonly string? csv = line.Text(Options.Csv), mesh = line.Text(Options.Mesh);
    private readonly string? report = line.Text(Options.Report), sweep = line.Text(Options.Out);
    private readonly string[] axes = line.Text(Options.Axes)?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    public bool IsEmpty => (csv ?? mesh ?? report) is null;

    public void Check(IEnumerable<string> inputs, IReadOnlyList<string> variables, Func<string, bool> isOwnCsv)
    {
        CheckMesh(variables);
        var overlaps = new Overlaps(inputs);
        if (terminal.OutputPath is { } printed)
            overlaps.AddStandardOutput(printed);
        CheckFile("--report", report);
        CheckFile("--mesh", mesh);
        CheckFolder("--csv", csv, isOwnCsv);
        CheckFolder("--out", sweep, OwnFiles.OfSweep);

        void CheckFile(string option, string? path)
        {
            if (path is null)
                return;
            Writable.CheckFile(option, path);
            overlaps.AddFile(option, path);
        }

        void CheckFolder(string option, string? folder, Func<string, bool> isOwn)
        {
            if (folder is null)
                return;
            Writable.CheckFolder(option, folder);
            overlaps.AddFolder(option, folder, isOwn);
        }
    }

    public void Deliver(TimeCourse course, Action print) =>
        Deliver(print, new Delivery(csv, course.SaveCsv), new Delivery(report, course.SaveReport));

    public void Deliver(Diagram diagram, Action print)
    {
        var meshDelivery = new Delivery(mesh, path => diagram.SaveMesh(path, axes));
        Deliver(print, new(csv, diagram.SaveCsv), new(report, diagram.SaveReport), meshDelivery);
        if (mesh is not null && diagram.Tori.Count == 0)
            terminal.Warn([$"there is no torus, so the mesh '{mesh}' is empty"]);
    }

    private void CheckMesh(IReadOnlyList<string> variables)
    {
        string? extension = Path.GetExtension(mesh)?.ToLowerInvariant();
        if (extension is ".ply" or ".vtk" or ".vtu" or ".gltf" or ".glb" or ".3mf" or ".off" or ".fbx" or ".dae")
            throw new ArgumentException($"--mesh: cannot write the format {extension}; name an .obj or .stl file");
        if (axes.Length is 1 or > 3)
            throw new ArgumentException("--axes: give three variables, or two to carry round a ring");
        if (Array.Find(axes, name => !variables.Contains(name)) is { } unknown)
            throw new ArgumentException($"--axes: there is no variable '{unknown}'");
    }

    /// <summary>Files come first, so that a reader who never reads cannot hold them up.</summary>
    private void Deliver(Action print, params Delivery[] deliveries)
    {
        List<Delivery> streams = [];
        foreach (var delivery in deliveries)
        {
            if (delivery.Path is null)
                continue;
            if (!Directory.Exists(delivery.Path) && Paths.IsStream(delivery.Path))
                streams.Add(delivery);
            else if (Attempt(delivery) is { } failure)
                terminal.Lose($"'{delivery.Path}'", failure);
        }
        print();
        foreach (var delivery in streams)
        {
            using var wait = terminal.Waits.Begin($"writing to '{delivery.Path}'");
            if (Attempt(delivery) is { } failure)
                terminal.Lose($"'{delivery.Path}'", failure);
        }
    }

    /// <summary>Returns any failure, since the other outputs may be the only copy of the work.</summary>
    private static Exception? Attempt(Delivery delivery)
    {
        try
        {
            delivery.Save(delivery.Path!);
            return null;
        }
        catch (Exception failure)
        {
            return failure;
        }
    }

    private sealed record Delivery(string? Path, Action<string> Save);
}
