function refuse(varargin)
    % Raises the error for a bad argument, from a format and its values.
    error('knotwork:argument', varargin{:});
end
