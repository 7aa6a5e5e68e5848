function request = in_plane(request)
    % Drops a third coordinate that is 0 everywhere, which is how the NURBS toolbox holds a plane curve.
    for field = {'control_points', 'coefficients'}
        if request.dim == 3 && isfield(request, field{1}) && all(request.(field{1})(3, :) == 0)
            request.(field{1})(3, :) = [];
            request.dim = 2;
        end
    end
end
