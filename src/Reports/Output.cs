using Tori.Reports.Csv;
using Tori.Reports.Json;
using Tori.Reports.Meshes;
using Tori.Reports.Text;

namespace Tori;

/// <summary>Results as text, JSON, CSV, meshes and pages.</summary>
public static class Output
{
    /// <summary>The name that a type of point has in tables and files, such as <c>neimark-sacker</c>.</summary>
    public static string Name(this PointType type) => Names.Of(type);

    /// <summary>The tables that the command line prints.</summary>
    public static string ToText(this Diagram diagram) => diagram.ToText(coefficients: false);

    /// <summary>The same, and if asked with the coefficients of every point, however many there are.</summary>
    public static string ToText(this Diagram diagram, bool coefficients) => DiagramText.Of(diagram, coefficients);

    /// <summary>What was read, and the field at the initial state.</summary>
    public static string ToText(this VectorField field) => FieldText.Of(field);

    /// <summary>The results in the documented JSON format.</summary>
    public static string ToJson(this Diagram diagram) => DiagramWriter.Of(diagram);

    /// <summary>What was read, and the field at the initial state, as JSON.</summary>
    public static string ToJson(this VectorField field) => FieldWriter.Of(field);

    /// <summary>A page of findings, equations and plots, which works offline.</summary>
    public static string ToHtml(this Diagram diagram) => new Reports.Html.DiagramPage(diagram).Document();

    /// <summary>Writes <see cref="ToHtml(Diagram)"/> to a file, which is replaced atomically.</summary>
    public static void SaveReport(this Diagram diagram, string path) =>
        Reports.AtomicFile.Write(path, diagram.ToHtml());

    /// <summary>Writes the JSON to a file, which is replaced atomically. <see cref="SavedResults.Load"/> reads it back.</summary>
    public static void SaveJson(this Diagram diagram, string path) => Reports.AtomicFile.Write(path, diagram.ToJson());

    /// <summary>
    /// Writes the results as CSV files into a folder, which is made if need be. Each file is replaced atomically.
    /// </summary>
    /// <remarks>Files of equilibria, orbits, tori and sections that an earlier study left there are removed.</remarks>
    public static void SaveCsv(this Diagram diagram, string folder) => CsvFolder.Save(diagram, folder);

    /// <summary>The verdict and the tables that the command line prints.</summary>
    public static string ToText(this TimeCourse course) => CourseText.Of(course);

    /// <summary>The time course in the documented JSON format.</summary>
    public static string ToJson(this TimeCourse course) => CourseWriter.Of(course);

    /// <summary>A page with the verdict, the time course and a phase portrait, which works offline.</summary>
    public static string ToHtml(this TimeCourse course) => Reports.Html.CoursePage.Of(course);

    /// <summary>Writes that page to a file, which is replaced atomically.</summary>
    public static void SaveReport(this TimeCourse course, string path) =>
        Reports.AtomicFile.Write(path, course.ToHtml());

    /// <summary>Writes the JSON to a file, which is replaced atomically.</summary>
    public static void SaveJson(this TimeCourse course, string path) => Reports.AtomicFile.Write(path, course.ToJson());

    /// <summary>Writes <c>time-course.csv</c> into a folder, which is made if need be.</summary>
    public static void SaveCsv(this TimeCourse course, string folder)
    {
        Directory.CreateDirectory(folder);
        Reports.AtomicFile.Write(Path.Combine(folder, "time-course.csv"), CourseCsv.Of(course));
    }

    /// <summary>Writes the tori as a mesh, which is empty if there are none.</summary>
    /// <param name="diagram">The results.</param>
    /// <param name="path">The file, replaced atomically: binary STL for <c>.stl</c>, else Wavefront OBJ.</param>
    /// <param name="variables">Three variables as coordinates, or two that are carried round a ring with θ. By default the first ones.</param>
    /// <exception cref="ArgumentException">The extension is that of another mesh format.</exception>
    public static void SaveMesh(this Diagram diagram, string path, params string[] variables) =>
        MeshFile.Save(diagram.Tori, path, variables);
}
