function test_nurbs()
    % Against the NURBS toolbox and closed forms.
    pkg('load', 'nurbs');
    weights = [1 0.6 2 0.8 1.5 0.5 1];
    free = nrbmak([[0 1 3 4 6 7 9; 0 2 3 0 -1 2 1; 0 0 1 2 1 0 0] .* weights; weights], [0 0 0 0 1 2 3 4 4 4 4]);
    t = linspace(0, 4, 41);
    [points, velocities] = nrbdeval(free, nrbderiv(free), t);
    assert(knotwork.evaluate(free, t), points, 1e-12);
    assert(knotwork.evaluate(free, t, 'Derivative', 1), velocities, 1e-11);
    assert(knotwork.arclength(free), 12.838753266062197, 1e-10);
    assert(knotwork.tonurbs(free), free, 1e-14);

    pp = spline(0:4, [0 1 3 4 6; 0 2 3 0 -1]);
    nurbs = knotwork.tonurbs(pp);
    assert(nurbs, nrbmak(nurbs.coefs, nurbs.knots));
    assert(nrbeval(nurbs, t), [ppval(pp, t); 0 * t], 1e-12);
    assert(ppval(knotwork.topp(nurbs), t), nrbeval(nurbs, t), 1e-12);
    high = spline(0:4, magic(5));
    assert(knotwork.evaluate(knotwork.tonurbs(high), t), ppval(high, t), 1e-12);

    [pp, info] = knotwork.topoly(nrbcirc(), 1e-6);
    assert(pp.closed && pp.order == 4 && info.error_bound <= 1e-6);
    assert(vecnorm(ppval(pp, linspace(0, 1, 1000))), ones(1, 1000), info.error_bound);
    assert(knotwork.area(pp), pi, 1e-5);
    quintics = knotwork.topoly(nrbcirc(), 1e-6, 'Degree', 5);
    assert(quintics.order == 6 && quintics.pieces < pp.pieces);

    ellipse = knotwork.arc([1 2], [3 0], [0 1], pi / 2, -pi);
    points = nrbeval(ellipse, linspace(0, pi, 9));
    assert(hypot((points(1, :) - 1) / 3, points(2, :) - 2), ones(1, 9), 1e-14);
    assert(points(:, [1 5]), [1 4; 3 2; 0 0], 1e-14);
    [controls, weights] = knotwork.tobezier(ellipse);
    assert(controls(:, :, 2), [4 4 1; 2 1 1; 0 0 0], 1e-14);
    assert(weights(2, :) ./ weights(1, :), sqrt([0.5 0.5]), 1e-14);

    f = [3 0 1; 0 2 -1];
    g = [0.5 0 1 2];
    ratio = @(t) [polyval(f(1, :), t); polyval(f(2, :), t)] ./ polyval(g, t);
    assert(nrbeval(knotwork.rational(f, g, [0 4]), t), [ratio(t); 0 * t], 1e-13);
    [pp, info] = knotwork.interprational([-1 0 1; 0 2 0], [1 0 1], [-0.5 0 0.5], [-0.5 0.5]);
    radial = max(abs(vecnorm(ppval(pp, linspace(-0.5, 0.5, 2001))) - 1));
    assert(radial, 0.00074047, 1e-8);
    assert(info.error_bound >= radial);
end
