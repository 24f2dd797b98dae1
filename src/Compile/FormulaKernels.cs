using System.Collections.Concurrent;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// The kernels of a model's formulas, each derived on first use. Each has a graph of its own over the model's,
/// so its tape does not depend on which kernels were made before it.
/// </summary>
internal sealed class FormulaKernels : FieldKernels
{
    private readonly ResolvedField formulas;
    private readonly Backend backend;
    private readonly Lazy<Kernel> value;
    private readonly Lazy<SparseJacobian> jacobian;
    private readonly Lazy<Kernel> first;
    private readonly Lazy<Kernel> second;
    private readonly Lazy<Kernel> third;
    private readonly Lazy<Kernel> switches;
    private readonly Lazy<Kernel>?[] byParameter;
    private readonly Lazy<Kernel>?[] mixed;
    private ConcurrentDictionary<(int, int, bool), Lazy<Kernel>>? taylor;

    public FormulaKernels(Model model, Backend backend = Backend.Adaptive)
        : this(model.Field, model.Values.ParameterValues.Length, backend)
    {
    }

    public FormulaKernels(ResolvedField formulas, int parameters, Backend backend = Backend.Adaptive)
    {
        this.formulas = formulas;
        this.backend = backend;
        DependsOnTime = formulas.DependsOnTime;
        value = Derive(null);
        first = Derive(null, Inputs.U);
        second = Derive(null, Inputs.U | Inputs.V);
        third = Derive(null, Inputs.U | Inputs.V | Inputs.W);
        jacobian = new Lazy<SparseJacobian>(() => new SparseJacobian(formulas, backend));
        SwitchPlaces = Array.ConvertAll(formulas.Switches, each => $"{formulas.Source}:{each.Value.Line}:{each.Value.Column}");
        switches = new(() => new Kernel(TapeBuilder.Build(new ExpressionGraph(formulas.Graph), Array.ConvertAll(formulas.Switches, each => each.Key), Dimension), backend));
        byParameter = new Lazy<Kernel>?[parameters - Time];
        mixed = new Lazy<Kernel>?[byParameter.Length];
    }

    public override int Dimension => formulas.Equations.Length;

    public override int[] JacobianRows => jacobian.Value.Rows;

    public override int[] JacobianColumns => jacobian.Value.Columns;

    public override bool DependsOnTime { get; }

    public override bool HasHigherDerivatives => true;

    public override IReadOnlyList<string> SwitchPlaces { get; }

    public override void SwitchSides(in GridPoints at, Span<double> result) => switches.Value.Run(at, result);

    public override void Field(in GridPoints at, Span<double> result) => value.Value.Run(at, result);

    public PointKernel? FieldAtPoint(double[] parameters) => value.Value.AtPoint(parameters);

    public override void Jacobian(in GridPoints at, Span<double> result) => jacobian.Value.Kernel.Run(at, result);

    public override void JacobianTimes(in GridPoints at, ReadOnlySpan<double> u, Span<double> result) =>
        first.Value.Run(at, result, u);

    public override void ByParameter(int parameter, in GridPoints at, Span<double> result) =>
        Find(byParameter, parameter, Inputs.None).Run(at, result);

    public override void Mixed(int parameter, in GridPoints at, ReadOnlySpan<double> u, Span<double> result) =>
        Find(mixed, parameter, Inputs.U).Run(at, result, u);

    public override void Second(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, Span<double> result) => second.Value.Run(at, result, u, v);

    public override void Third(in GridPoints at, ReadOnlySpan<double> u, ReadOnlySpan<double> v, ReadOnlySpan<double> w, Span<double> result) =>
        third.Value.Run(at, result, u, v, w);

    public override Kernel Taylor(int parameter, int order, bool ofJacobian) =>
        LazyInitializer.EnsureInitialized(ref taylor, () => new()).GetOrAdd((parameter, order, ofJacobian), _ => new(() =>
        {
            var graph = new ExpressionGraph(formulas.Graph);
            var roots = ofJacobian ? Array.ConvertAll(Differentiator.Jacobian(graph, formulas.Equations), entry => entry.Value) : formulas.Equations;
            return new Kernel(TapeBuilder.Build(graph, TaylorArithmetic.Expand(graph, roots, Dimension, parameter, order), (order + 1) * (Dimension + 1)), backend);
        })).Value;

    private Kernel Find(Lazy<Kernel>?[] kernels, int parameter, Inputs directions)
    {
        ref var kernel = ref kernels[parameter - Time];
        if (kernel is null)
        {
            Interlocked.CompareExchange(ref kernel, Derive(parameter, directions), null);
        }

        return kernel.Value;
    }

    /// <summary>The field, differentiated by a parameter or the time if one is given, and then along each direction.</summary>
    private Lazy<Kernel> Derive(int? parameter, Inputs directions = Inputs.None) => new(() =>
    {
        var graph = new ExpressionGraph(formulas.Graph);
        var outputs = formulas.Equations;
        if (parameter is int index)
        {
            outputs = Differentiator.By(graph, outputs, index == Time ? graph.Input(Inputs.Time) : graph.Input(Inputs.Parameter, index));
        }

        for (var direction = Inputs.U; (directions & direction) != 0; direction = (Inputs)((int)direction << 1))
        {
            outputs = Differentiator.Along(graph, outputs, direction);
        }

        return new Kernel(TapeBuilder.Build(graph, outputs, Dimension), backend);
    });

    private sealed class SparseJacobian
    {
        public SparseJacobian(ResolvedField formulas, Backend backend)
        {
            var graph = new ExpressionGraph(formulas.Graph);
            var entries = Differentiator.Jacobian(graph, formulas.Equations);
            Rows = Array.ConvertAll(entries, entry => entry.Row);
            Columns = Array.ConvertAll(entries, entry => entry.Column);
            Kernel = new Kernel(TapeBuilder.Build(graph, Array.ConvertAll(entries, entry => entry.Value), formulas.Equations.Length), backend);
        }

        public int[] Rows { get; }

        public int[] Columns { get; }

        public Kernel Kernel { get; }
    }
}
